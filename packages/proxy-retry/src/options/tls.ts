import {
  type ConnectionOptions,
  createSecureContext,
  type SecureContext,
  type SecureContextOptions,
} from 'node:tls';
import { type OptionReader, toError } from '@servehttp/core';
import { PACKAGE } from '../events.ts';

/** The options of `tls.createSecureContext` that concern a client. */
const CONTEXT_OPTIONS = [
  'ca',
  'cert',
  'key',
  'pfx',
  'passphrase',
  'crl',
  'allowPartialTrustChain',
  'minVersion',
  'maxVersion',
  'ciphers',
  'ecdhCurve',
  'sigalgs',
  'secureOptions',
  'secureProtocol',
] as const;

type ContextOptions = Pick<SecureContextOptions, (typeof CONTEXT_OPTIONS)[number]>;
type ConnectOptions = Pick<ConnectionOptions, 'checkServerIdentity' | 'minDHSize'>;

/**
 * Node's own TLS options. `ca` replaces the trusted CA certificates; `cert` and `key`, or `pfx`,
 * are a client certificate.
 */
export interface TlsOptions extends ContextOptions, ConnectOptions {
  /** The name to send in SNI and to verify. Default: the host of the target's URL. */
  servername?: string;
  /** Accepts any certificate, and so any impostor. Default: `false`. */
  unsafeSkipVerify?: boolean;
}

export interface Tls {
  context(): SecureContext;
  /** What `context` is made from. Like `connectOptions`, it has only the keys that were given. */
  contextOptions: ContextOptions;
  connectOptions: ConnectOptions;
  servername: string | undefined;
  isVerified: boolean;
}

export function readTls(read: OptionReader<TlsOptions>): Tls {
  const given = CONTEXT_OPTIONS.filter((name) => read.raw(name) !== undefined);
  const material: ContextOptions = Object.fromEntries(given.map((name) => [name, read.raw(name)]));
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
    const message = `@servehttp/${PACKAGE}: "tls" must hold a usable key and certificates, and settings that Node accepts`;
    throw new TypeError(`${message}; ${(cause as Error).message}`, { cause });
  }
  const check = read.function('checkServerIdentity');
  const minDHSize = read.integer('minDHSize', { min: 1 });
  return {
    contextOptions: material,
    connectOptions: {
      ...(check && { checkServerIdentity: withoutThrowing(check) }),
      ...(minDHSize && { minDHSize }),
    },
    // Loading Node's CA certificates is slow, so it waits until an https target is called.
    context: () => (context ??= createSecureContext()),
    servername: read.string('servername'),
    isVerified: !read.boolean('unsafeSkipVerify'),
  };
}

type IdentityCheck = NonNullable<ConnectOptions['checkServerIdentity']>;

/** Node calls it from a socket's event, where a throw would end the process. */
function withoutThrowing(check: IdentityCheck): IdentityCheck {
  return (hostname, certificate) => {
    try {
      return check(hostname, certificate);
    } catch (thrown) {
      return toError(thrown);
    }
  };
}
