import {
  type Duration,
  type HttpRequest,
  isRecord,
  type OptionReader,
  parseOptions,
} from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { isToken } from '../http.ts';
import type { TargetInfo } from '../types.ts';

const BALANCERS = ['round-robin', 'random', 'least-connections'] as const;

export interface BalancerOptions {
  /** Default: `'round-robin'`, smooth and weighted. */
  balancer?: (typeof BALANCERS)[number] | CookieBalancer | HashBalancer | CustomBalancer;
}

export interface HashBalancer {
  /** Requests with the same key go to the same target. Those with none take turns. */
  hash(req: HttpRequest): string | string[] | number | undefined;
}

export interface CustomBalancer {
  /** Returns one of `candidates`, which is never empty, or nothing if none will do. */
  pick(candidates: readonly TargetInfo[], req: HttpRequest): TargetInfo | undefined;
}

export interface CookieBalancer {
  /** Sticky sessions: a cookie of this name keeps each client on the target that first served it. */
  cookie: string | StickyCookieOptions;
}

export interface StickyCookieOptions {
  /** Required. */
  name: string;
  /** Default: `'/'`. */
  path?: string;
  /** Default: none, so only the proxy's own host gets the cookie. */
  domain?: string;
  /** Default: none, so it ends with the browser's session. */
  maxAge?: Duration;
  /** Default: `true`. */
  httpOnly?: boolean;
  /** Default: `false`, unless browsers require it for this `name` or `sameSite`. */
  secure?: boolean;
  /** Default: `'lax'`. */
  sameSite?: 'strict' | 'lax' | 'none';
  /** Keys the hash in the cookie, so that nobody can test a guess at an address. Default: none. */
  secret?: string;
}

export type BalancerSettings = ReturnType<typeof readBalancer>;
export type StickyCookieSettings = ReturnType<typeof readCookieAttributes>;

export function readBalancer(read: OptionReader<BalancerOptions>) {
  const given = read.raw('balancer');
  const kind = given === undefined ? 'round-robin' : BALANCERS.find((name) => name === given);
  if (kind) return { kind };
  if (hasMethod<CustomBalancer>(given, 'pick')) return { kind: 'custom', options: given } as const;
  if (hasMethod<HashBalancer>(given, 'hash')) return { kind: 'hash', options: given } as const;
  if (isRecord(given) && 'cookie' in given) {
    const options = parseOptions(PACKAGE, given as CookieBalancer, readCookie, 'balancer');
    return { kind: 'cookie', options } as const;
  }
  return read.refuse(
    'balancer',
    "'round-robin', 'random', 'least-connections', { cookie }, { hash(req) } or { pick(candidates, req) }",
  );
}

const hasMethod = <Shape>(value: unknown, name: keyof Shape & string): value is Shape =>
  isRecord(value) && typeof value[name] === 'function';

function readCookie(read: OptionReader<CookieBalancer>): StickyCookieSettings {
  const given = read.raw('cookie');
  if (isRecord(given)) return read.group('cookie', readCookieAttributes);
  const name = asName(given) ?? read.refuse('cookie', `${COOKIE_NAME}, or { name, ...attributes }`);
  return parseOptions(PACKAGE, { name } as StickyCookieOptions, readCookieAttributes);
}

const COOKIE_NAME = "a cookie name, such as 'route'";

const matching = (pattern: RegExp) => (value: unknown) =>
  typeof value === 'string' && pattern.test(value) ? value : undefined;

const asName = (value: unknown) =>
  typeof value === 'string' && isToken(value) ? value : undefined;

function readCookieAttributes(read: OptionReader<StickyCookieOptions>) {
  const name = read.custom('name', COOKIE_NAME, asName) ?? read.refuse('name', COOKIE_NAME);
  const path = read.custom('path', "a path, such as '/app'", matching(/^\/[!-:<-~]*$/)) ?? '/';
  const domain = read.custom('domain', 'a host name', matching(/^[\w.-]+$/));
  const maxAge = read.duration('maxAge', { min: 1000 });
  const sameSite =
    read.custom('sameSite', "'strict', 'lax' or 'none'", matching(/^(?:strict|lax|none)$/i)) ??
    'lax';
  // Browsers drop a cookie that breaks these rules, and no session would stick.
  const needsSecure = /^none$/i.test(sameSite) || /^__(?:secure|host)-/i.test(name);
  const isSecure = read.boolean('secure') ?? needsSecure;
  if (needsSecure && !isSecure) read.refuse('secure', 'true for this "name" or "sameSite"');
  if (/^__host-/i.test(name) && (domain || path !== '/')) {
    read.refuse('name', 'without the prefix __Host- if "domain" or "path" is set');
  }
  const attributes = [
    `Path=${path}`,
    domain && `Domain=${domain}`,
    maxAge && `Max-Age=${Math.floor(maxAge / 1000)}`,
    read.boolean('httpOnly') !== false && 'HttpOnly',
    isSecure && 'Secure',
    `SameSite=${sameSite.charAt(0).toUpperCase()}${sameSite.slice(1).toLowerCase()}`,
  ];
  return {
    name,
    attributes: attributes.filter(Boolean).join('; '),
    secret: read.string('secret') ?? '',
  };
}
