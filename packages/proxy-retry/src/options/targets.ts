import { isRecord, type OptionReader, optionError, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { readTls, type Tls, type TlsOptions } from './tls.ts';

export interface TargetOptions {
  /** `http://host:port/base`, `https://…` or `unix:/path/to.sock`. Required. */
  url: string | URL;
  /** Unique. Consistent hashing goes by it. Default: the URL, or `unix:` and `socketPath`. */
  name?: string;
  /** Its share of the requests, relative to the others. Default: 1. */
  weight?: number;
  /** Yours, for hooks and balancers. Default: `{}`. */
  meta?: Record<string, unknown>;
  /** Connects to this Unix socket, with the scheme, host and base path of `url`. Default: none. */
  socketPath?: string;
  /** Default: the proxy's `tls`. */
  tls?: TlsOptions;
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
      url: normalizeUrl(url),
      name: read.string('name') ?? (socketPath ? `unix:${socketPath}` : normalizeUrl(url)),
      weight: read.integer('weight', { min: 1, max: 1_000_000 }) ?? 1,
      meta: read.custom('meta', 'an object', (meta) => (isRecord(meta) ? meta : undefined)) ?? {},
      address: addressOf(url, socketPath, tls),
    };
  };
  return parseOptions(PACKAGE, options, build, path);
}

/** Equivalent URLs get the same text. */
export const normalizeUrl = (url: URL): string => url.href.replace(/\/+$/, '');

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
