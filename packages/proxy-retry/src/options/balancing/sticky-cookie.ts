import { type Duration, isRecord, type OptionReader, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../../events.ts';
import { isToken } from '../../http.ts';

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

export type StickyCookieSettings = ReturnType<typeof readAttributes>;

export const readStickyCookie = (balancer: CookieBalancer): StickyCookieSettings =>
  parseOptions(
    PACKAGE,
    balancer,
    (read) => {
      const given = read.raw('cookie');
      if (isRecord(given)) return read.group('cookie', readAttributes);
      const name = asName(given) ?? read.refuse('cookie', `${NAME}, or { name, ...attributes }`);
      return parseOptions<StickyCookieOptions, StickyCookieSettings>(
        PACKAGE,
        { name },
        readAttributes,
      );
    },
    'balancer',
  );

const NAME = "a cookie name, such as 'route'";

const matching = (pattern: RegExp) => (value: unknown) =>
  typeof value === 'string' && pattern.test(value) ? value : undefined;

const asName = (value: unknown) =>
  typeof value === 'string' && isToken(value) ? value : undefined;

function readAttributes(read: OptionReader<StickyCookieOptions>) {
  const name = read.custom('name', NAME, asName) ?? read.refuse('name', NAME);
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
