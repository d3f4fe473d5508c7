import { percentEncode } from '@servehttp/core';
import { type CookieRules, normalizeDomain } from '../../options/rewrite-cookies.ts';
import { isWithin, publicPath, type UrlMapping } from './public-urls.ts';

/** Rewrites the `Domain` and `Path` of one `Set-Cookie` header (RFC 6265 section 5.2). */
export function publicCookie(cookie: string, rules: CookieRules, mapping: UrlMapping): string {
  // Browsers accept these only with `Path=/` and no domain.
  if (/^__Host-/i.test(cookie)) return cookie;
  const [pair, ...attributes] = cookie.split(';');
  const rewritten = attributes.flatMap((attribute) => {
    const [start, name = ''] = /^\s*(domain|path)\s*=/i.exec(attribute) ?? [];
    if (!start) return attribute;
    const value = attribute.slice(start.length).trim();
    const replacement =
      name.toLowerCase() === 'domain'
        ? newDomain(value, rules.domain, mapping)
        : newPath(value, rules.path, mapping);
    if (replacement === undefined) return attribute;
    // The mount path and the host come from the client, and must not add attributes.
    return replacement === '' ? [] : start + replacement.replaceAll(';', percentEncode);
  });
  return [pair, ...rewritten].join(';');
}

function newDomain(value: string, rule: CookieRules['domain'], mapping: UrlMapping) {
  const domain = normalizeDomain(value);
  if (rule !== true) return rule.get(domain) ?? rule.get('*');
  const covers = ({ hostname }: URL) => hostname === domain || hostname.endsWith(`.${domain}`);
  const { targetOrigins, publicOrigin } = mapping;
  if (!targetOrigins.some(covers) || (publicOrigin && covers(publicOrigin))) return undefined;
  return publicOrigin?.hostname ?? '';
}

function newPath(value: string, rule: CookieRules['path'], { prefixes }: UrlMapping) {
  if (rule !== true) return rule.get(value) ?? rule.get('*');
  if (value[0] !== '/') return undefined;
  // A cookie for all that the target serves is for all of the mount path, with or without a slash.
  const whole = prefixes.find(([target]) => isWithin(target, value.replace(/\/$/, '')));
  return whole ? whole[1] || '/' : publicPath(value, prefixes);
}
