import { isMap, isRegExp } from 'node:util/types';
import { type HttpRequest, ignore, isPromiseLike, isRecord, percentEncode } from '@servehttp/core';

/** Patterns with `*` and `$1`, a list of rules that may use regular expressions, or a function. */
export type Rewrite =
  | Readonly<Record<string, string>>
  | readonly (readonly [from: string | RegExp, to: string])[]
  | { rewrite(path: string, req: HttpRequest): string }['rewrite'];

export type Rewriter = (path: string, req: HttpRequest) => string;

/** Returns the new path, or `undefined` if the rule does not match. */
type Rule = (pathname: string) => string | undefined;

/** Returns `undefined` for a bad option. */
export function compileRewrite(given: unknown): Rewriter | undefined {
  if (typeof given === 'function') return checked(given as Rewriter);
  const isPatterns = isRecord(given) && !isRegExp(given) && !isMap(given);
  const pairs: unknown = isPatterns ? Object.entries(given) : given;
  if (!Array.isArray(pairs)) return undefined;
  const rules = pairs.map(compileRule);
  if (!rules.every((rule) => rule !== undefined)) return undefined;

  return (path) => {
    const mark = path.indexOf('?');
    const pathname = mark === -1 ? path : path.slice(0, mark);
    for (const rule of rules) {
      const rewritten = rule(pathname);
      if (rewritten === undefined) continue;
      if (mark === -1) return rewritten;
      return `${rewritten}${rewritten.includes('?') ? '&' : '?'}${path.slice(mark + 1)}`;
    }
    return path;
  };
}

function checked(rewrite: Rewriter): Rewriter {
  return (path, req) => {
    const result: unknown = rewrite(path, req);
    if (typeof result === 'string') return result;
    if (isPromiseLike(result)) result.then(ignore, ignore);
    throw new TypeError('rewrite must return a string; async work belongs in modifyRequest');
  };
}

function compileRule(pair: unknown): Rule | undefined {
  const [from, to] = Array.isArray(pair) && pair.length === 2 ? pair : [];
  if (typeof to !== 'string') return undefined;
  if (isRegExp(from)) {
    // A sticky expression would remember where it stopped in another request's path.
    const pattern = new RegExp(from, from.flags.replace('y', ''));
    return (pathname) => (pathname.search(pattern) < 0 ? undefined : pathname.replace(pattern, to));
  }
  if (typeof from !== 'string' || !/^[/*]/.test(from)) return undefined;
  const literals = from.split('*').map(escapeText);
  const references = [...to.matchAll(REFERENCE)].map(([, digit]) => Number(digit));
  if (references.some((number) => number >= literals.length)) return undefined;
  return (pathname) => {
    const captures = matchStars(literals, pathname);
    return captures && to.replace(REFERENCE, (_, digit) => captures[digit - 1] as string);
  };
}

const REFERENCE = /\$([1-9])/g;

/** Percent-encodes, as UTF-8, what may not stand in a request line. */
export const escapeText = (text: string): string => text.replace(/[^!-~]+/g, percentEncode);

/** Each star takes as little as it can. Unlike a regular expression, this never backtracks. */
function matchStars(literals: string[], pathname: string): string[] | undefined {
  const [first = '', ...rest] = literals;
  if (!pathname.startsWith(first)) return undefined;
  const captures: string[] = [];
  let at = first.length;
  for (const [index, literal] of rest.entries()) {
    const isLast = index === rest.length - 1;
    const found = isLast ? pathname.length - literal.length : pathname.indexOf(literal, at);
    if (found < at || !pathname.startsWith(literal, found)) return undefined;
    captures.push(pathname.slice(at, found));
    at = found + literal.length;
  }
  return at === pathname.length ? captures : undefined;
}
