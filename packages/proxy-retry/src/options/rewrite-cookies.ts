import { isRecord, type OptionReader } from '@servehttp/core';

/**
 * `true` maps the target's value to the public one, and `false` keeps it. A string replaces any
 * value, and `''` removes the attribute. An object maps old values, or `'*'`, to new ones.
 */
export type CookieRewrite = boolean | string | Record<string, string>;

export interface RewriteCookiesOptions {
  /** For the `Domain` attribute. Default: `true`. */
  domain?: CookieRewrite;
  /** For the `Path` attribute. Default: `true`. */
  path?: CookieRewrite;
}

export type CookieRules = Record<'domain' | 'path', true | ReadonlyMap<string, string>>;

const ACCEPTS = 'true, false, a string without ";", or an object of old and new values';

export function readRewriteCookies(
  read: OptionReader<{ rewriteCookies?: boolean | RewriteCookiesOptions }>,
): CookieRules | undefined {
  const given = read.raw('rewriteCookies') ?? false;
  if (typeof given === 'boolean') return given ? { domain: true, path: true } : undefined;
  if (!isRecord(given)) read.refuse('rewriteCookies', 'true, false or { domain, path }');
  return read.group('rewriteCookies', (group) => ({
    domain: group.custom('domain', ACCEPTS, (rule) => compile(rule, normalizeDomain)) ?? true,
    path: group.custom('path', ACCEPTS, (rule) => compile(rule, String)) ?? true,
  }));
}

/** RFC 6265 section 5.2.3. */
export const normalizeDomain = (domain: string): string => domain.replace(/^\./, '').toLowerCase();

function compile(rule: unknown, normalize: (old: string) => string) {
  if (typeof rule === 'boolean') return rule || new Map<string, string>();
  const table = typeof rule === 'string' ? { '*': rule } : rule;
  if (!isRecord(table)) return undefined;
  const replacements = new Map<string, string>();
  for (const [old, value] of Object.entries(table)) {
    if (typeof value !== 'string' || /[^ -~]|;/.test(value)) return undefined;
    replacements.set(normalize(old), value);
  }
  return replacements;
}
