import { createSecureContext, type SecureContext } from 'node:tls';
import { isRecord, type OptionReader, optionError, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import type { TargetOptions, TlsOptions } from '../types.ts';

export interface Tls {
  context(): SecureContext;
  servername: string | undefined;
  isVerified: boolean;
}

export interface Address {
  hostname: string;
  port: number;
  socketPath: string | undefined;
  tls: Tls | undefined;
  /** The value of `Host`. */
  authority: string;
  /** Without a closing slash. */
  basePath: string;
}

export type TargetSpec = ReturnType<typeof readTarget>;

const URL_FORMS = "an http:, https: or unix: URL, such as 'http://127.0.0.1:3001'";

export function readTarget(given: unknown, defaultTls: Tls, path: string) {
  const isUrl = typeof given === 'string' || given instanceof URL;
  if (!isUrl && !isRecord(given)) throw optionError(PACKAGE, path, URL_FORMS, given);
  const options = (isUrl ? { url: given } : given) as unknown as TargetOptions;

  const build = (read: OptionReader<TargetOptions>) => {
    const url = parseUrl(read.raw('url'), isUrl ? path : `${path}.url`);
    const tls = read.raw('tls') === undefined ? defaultTls : read.group('tls', readTls);
    const socketPath = read.string('socketPath');
    return {
      url: spell(url),
      name: read.string('name') ?? (socketPath ? `unix:${socketPath}` : spell(url)),
      weight: read.integer('weight', { min: 1, max: 1_000_000 }) ?? 1,
      meta: read.custom('meta', 'an object', (meta) => (isRecord(meta) ? meta : undefined)) ?? {},
      address: addressOf(url, socketPath, tls),
    };
  };
  return parseOptions(PACKAGE, options, build, path);
}

/** One spelling for all that mean the same URL. */
export const spell = (url: URL): string => url.href.replace(/\/+$/, '');

function parseUrl(given: unknown, path: string): URL {
  const text = given instanceof URL ? given.href : given;
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password) {
    url.password = url.username = '***';
    throw optionError(PACKAGE, path, 'a URL without credentials (use modifyRequest)', url.href);
  }
  const isSocket = url?.protocol === 'unix:' && !url.host && url.pathname.length > 1;
  if (!url || !(isSocket || /^https?:$/.test(url.protocol))) {
    throw optionError(PACKAGE, path, URL_FORMS, text);
  }
  if (/[?#]/.test(url.href)) throw optionError(PACKAGE, path, 'a URL without a query', text);
  return url;
}

function addressOf(url: URL, socketPath: string | undefined, tls: Tls): Address {
  if (url.protocol === 'unix:') {
    return addressOf(new URL('http://localhost'), decodeURIComponent(url.pathname), tls);
  }
  const isSecure = url.protocol === 'https:';
  return {
    hostname: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || (isSecure ? 443 : 80)),
    socketPath,
    tls: isSecure ? tls : undefined,
    authority: url.host,
    basePath: url.pathname.replace(/\/+$/, ''),
  };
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
