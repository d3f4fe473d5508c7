import { isDeepStrictEqual } from 'node:util';
import { isRecord, type OptionReader, optionError, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { type DiscoveryOptions, readDns } from './balancing/discovery.ts';
import { readMaxRequests } from './balancing/overload.ts';
import {
  basicAuthorization,
  isUrl,
  normalizeUrl,
  parseTargetUrl,
  redacted,
  URL_FORMS,
} from './target-url.ts';
import type { Tls } from './tls.ts';
import {
  readTransport,
  schemeOf,
  type TransportOptions,
  type TransportSettings,
} from './transport.ts';

export interface TargetOptions extends TransportOptions, DiscoveryOptions {
  /**
   * `http://host:port/base`, `https://…`, `ws://…`, `wss://…` or `unix:/path/to.sock`. Credentials
   * in it are sent as Basic authentication. Required.
   */
  url: string | URL;
  /** Unique. Hashes and sticky cookies go by it. Default: the URL, or `unix:` and `socketPath`. */
  name?: string;
  /** Its share of the requests, relative to the others. Default: 1. */
  weight?: number;
  /** The most requests and WebSockets open on it. Default: the proxy's `maxRequests`. */
  maxRequests?: number | false;
  /** Yours, for hooks and balancers. Default: `{}`. */
  meta?: Record<string, unknown>;
  /** Connects to this Unix socket, with the scheme, host and base path of `url`. Default: none. */
  socketPath?: string;
}

export interface Address extends Omit<TransportSettings, 'tls'> {
  hostname: string;
  /** Where DNS discovery says to connect: an address, or the host name in an SRV record. */
  ip?: string;
  port: number;
  socketPath: string | undefined;
  tls: Tls | undefined;
  /** The value of `Host`. */
  authority: string;
  /** Without a closing slash. */
  basePath: string;
  /** The value of `Authorization`, if the URL has credentials. */
  authorization: string | undefined;
}

export type TargetSpec = ReturnType<typeof readTarget>;

interface Defaults {
  transport: TransportSettings;
  maxRequests: number;
}

export function readTargetList(given: unknown): readonly unknown[] {
  if (Array.isArray(given) && !given.includes(undefined)) return given;
  throw optionError(PACKAGE, 'targets', 'a list of URLs or { url } objects', redacted(given));
}

export function readTarget(given: unknown, defaults: Defaults, path: string) {
  const isBare = typeof given === 'string' || isUrl(given);
  if (!isBare && !isRecord(given)) throw optionError(PACKAGE, path, URL_FORMS, redacted(given));
  const options = (isBare ? { url: given } : given) as unknown as TargetOptions;

  const build = (read: OptionReader<TargetOptions>) => {
    const url = parseTargetUrl(read.raw('url'), isBare ? path : `${path}.url`);
    const socketPath = read.string('socketPath');
    const address = addressOf(url, socketPath, readTransport(read, defaults.transport));
    const scheme = address.tls ? 'https:' : 'http:';
    if (address.agent && (schemeOf(address.agent) ?? scheme) !== scheme) {
      throw optionError(PACKAGE, `${path}.agent`, `an agent for ${scheme} URLs`, address.agent);
    }
    const name = read.string('name') ?? (socketPath ? `unix:${socketPath}` : normalizeUrl(url));
    return {
      url: normalizeUrl(url),
      name,
      /** Unlike `name`, the same for all targets that one DNS name yields. */
      listedAs: name,
      priority: 0,
      dns: readDns(read, address),
      maxRequests: readMaxRequests(read) ?? defaults.maxRequests,
      tlsOptions: options.tls && { ...options.tls },
      weight: read.integer('weight', { min: 1, max: 1_000_000 }) ?? 1,
      meta: read.custom('meta', 'an object', (meta) => (isRecord(meta) ? meta : undefined)) ?? {},
      address,
    };
  };
  return parseOptions(PACKAGE, options, build, path);
}

/** Whether the connections and health of one can serve the other. */
export function isSameServer(a: TargetSpec, b: TargetSpec): boolean {
  if (a === b) return true;
  const identityOf = ({ url, dns, tlsOptions, address: { tls, agent, ...place } }: TargetSpec) => [
    url,
    dns,
    tlsOptions,
    place,
  ];
  return a.address.agent === b.address.agent && isDeepStrictEqual(identityOf(a), identityOf(b));
}

function addressOf(
  url: URL,
  socketPath: string | undefined,
  transport: TransportSettings,
): Address {
  if (url.protocol === 'unix:') {
    return addressOf(new URL('http://localhost'), decodeURIComponent(url.pathname), transport);
  }
  const isSecure = url.protocol === 'https:' || url.protocol === 'wss:';
  return {
    ...transport,
    // ALPN needs TLS, and agents speak only HTTP/1.1.
    ...(transport.protocol === 'auto' &&
      (!isSecure || transport.agent) && { protocol: 'http/1.1' }),
    hostname: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || (isSecure ? 443 : 80)),
    socketPath,
    tls: isSecure ? transport.tls : undefined,
    authority: url.host,
    basePath: url.pathname.replace(/\/+$/, ''),
    authorization: basicAuthorization(url),
  };
}
