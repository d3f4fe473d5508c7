import { unescape as decode } from 'node:querystring';
import { isDeepStrictEqual } from 'node:util';
import { isRecord, isUrl, type OptionReader, optionError, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { readTransport, type TransportOptions, type TransportSettings } from './connections.ts';
import { type DnsOptions, readDns } from './dns.ts';
import { readMaxRequests } from './overload.ts';
import type { Tls } from './tls.ts';

export interface TargetOptions extends TransportOptions {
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
  /** Makes one target of each address of the URL's host name, and follows changes. Default: off. */
  dns?: boolean | DnsOptions;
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

const URL_FORMS = "an http:, https: or unix: URL (or ws: or wss:), such as 'http://127.0.0.1:3001'";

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
    // An agent that serves both schemes, as those for outbound proxies do, states none.
    const stated = address.agent && Object.getOwnPropertyDescriptor(address.agent, 'protocol');
    if ((stated?.value ?? scheme) !== scheme) {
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

function parseTargetUrl(given: unknown, path: string): URL {
  const text = isUrl(given) ? given.href : given;
  const refusal = (accepts: string) => optionError(PACKAGE, path, accepts, redacted(text));
  if (typeof text !== 'string') throw refusal(URL_FORMS);
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (/[,;\s]\s*(?:(?:http|ws)s?:\/\/|unix:)/i.test(text.trim()) || url?.host.includes(',')) {
    throw refusal('one URL, not several joined by commas or spaces; split them into a list');
  }
  const isSocket = url?.protocol === 'unix:' && !url.host && url.pathname.length > 1;
  if (!url || !(isSocket || /^(?:http|ws)s?:$/.test(url.protocol))) throw refusal(URL_FORMS);
  if (/[?#]/.test(url.href)) throw refusal('a URL without a query');
  return url;
}

/** Hides whatever could be credentials in a value that an error is about to show. */
function redacted(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(redacted);
  const text = isUrl(value) ? value.href : value;
  return typeof text === 'string' ? text.replace(/^(\w+:\/\/)?.*@/s, '$1***@') : text;
}

/** Equivalent URLs get the same text, which has no credentials. */
export function normalizeUrl(url: URL): string {
  const shown = new URL(url);
  shown.username = shown.password = '';
  return shown.href.replace(/\/+$/, '');
}

/** RFC 7617. */
function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${decode(username)}:${decode(password)}`).toString('base64')}`;
}
