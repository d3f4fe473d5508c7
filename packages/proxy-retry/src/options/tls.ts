import { createSecureContext, type SecureContext, type SecureContextOptions } from 'node:tls';
import type { OptionReader } from '@servehttp/core';
import { PACKAGE } from '../events.ts';

/**
 * `ca` replaces the trusted authorities; `cert` and `key`, or `pfx`, are a client certificate.
 * Default: Node's authorities, and no client certificate.
 */
export interface TlsOptions
  extends Pick<SecureContextOptions, 'ca' | 'cert' | 'key' | 'pfx' | 'passphrase'> {
  /** The name to ask for and to verify. Default: the host of the target's URL. */
  servername?: string;
  /** Accepts any certificate, and so any impostor. Default: `false`. */
  unsafeSkipVerify?: boolean;
}

export interface Tls {
  context(): SecureContext;
  servername: string | undefined;
  isVerified: boolean;
}

export function readTls(read: OptionReader<TlsOptions>): Tls {
  const material = {
    ca: read.raw('ca'),
    cert: read.raw('cert'),
    key: read.raw('key'),
    pfx: read.raw('pfx'),
    passphrase: read.raw('passphrase'),
  };
  // Node ignores a `ca` that is no certificate, such as the name of a file.
  if (![material.ca ?? []].flat().every((pem) => String(pem).includes('-----BEGIN'))) {
    read.refuse('ca', 'certificates in PEM form');
  }
  // Node takes either alone, and then shows the target no certificate.
  if (material.cert && !material.key) read.refuse('key', 'given with "cert"');
  if (material.key && !material.cert) read.refuse('cert', 'given with "key"');
  let context: SecureContext | undefined;
  try {
    if (Object.values(material).some(Boolean)) context = createSecureContext(material);
  } catch (cause) {
    const message = `@servehttp/${PACKAGE}: "tls" must hold a usable key and certificates`;
    throw new TypeError(`${message}; ${(cause as Error).message}`, { cause });
  }
  return {
    // Loading Node's own authorities is slow, so it waits until an https target is called.
    context: () => (context ??= createSecureContext()),
    servername: read.string('servername'),
    isVerified: !read.boolean('unsafeSkipVerify'),
  };
}
