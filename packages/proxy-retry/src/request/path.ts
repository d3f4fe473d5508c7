import { type HttpRequest, originalUrl } from '@servehttp/core';
import { proxyError } from '../errors.ts';
import { escapeText, type Rewriter } from '../options/rewrite.ts';

const SCHEME_AND_AUTHORITY = /^https?:\/\/[^/?#]*/i;

/** `..` as a segment of the path, in each spelling that some server resolves. */
const CLIMBS = /^[^?]*?(?:[/\\]|%2f|%5c)(?:\.|%2e){2}(?:$|[/\\?#;]|%2f|%5c|%3b|%00)/i;

/** The path and query to ask a target for, below its base path. Throws if there is none. */
export function forwardedPath(req: HttpRequest, rewrite: Rewriter | undefined): string {
  let path = req.url || '/';
  if (path[0] !== '/') {
    // RFC 9112 sections 3.2.4 and 3.2.2. The host of an absolute form chooses nothing.
    if (path === '*' && req.method === 'OPTIONS') return path;
    if (!SCHEME_AND_AUTHORITY.test(path) && path[0] !== '?') throw proxyError('BAD_PATH');
    path = withoutOrigin(path);
  }
  // Node decodes the bytes of a request line as Latin-1.
  if (/[\x80-\xff]/.test(path)) path = path.replace(/[\x80-\xff]/g, escapeByte);
  path = confine(path);
  return rewrite ? confine(rewrite(path, req)) : path;
}

export const withoutOrigin = (url: string): string => url.replace(SCHEME_AND_AUTHORITY, '');

/**
 * Puts a path below a target's base path. For a request to the mount path itself, a host presents
 * `/` whether or not the client sent a slash, and many servers tell `/graphql` from `/graphql/`.
 */
export function joinPath(basePath: string, path: string, req: HttpRequest): string {
  if (basePath === '' || path === '*') return path;
  const isRoot = path === '/' || path.startsWith('/?');
  const hasAddedSlash = isRoot && !/^[^?]*\/(?:\?|$)/.test(originalUrl(req));
  return basePath + (hasAddedSlash ? path.slice(1) : path);
}

const escapeByte = (byte: string) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;

/**
 * Makes a path fit to follow a base path. One with `..` is refused, not resolved: earlier middleware
 * checked it as it stood, and `/public/../admin` must not become `/admin` behind its back.
 */
export function confine(path: string): string {
  const rooted = path[0] === '/' ? path : `/${path}`;
  if (CLIMBS.test(rooted)) throw proxyError('BAD_PATH');
  return /[^!-~]/.test(rooted) ? escapeText(rooted) : rooted;
}
