/** How the URLs of a target look from the client's side. Prefixes have no closing slash. */
export interface UrlMapping {
  /** The origins by which the target knows itself. */
  targetOrigins: URL[];
  /** Unless the client named no usable host. */
  publicOrigin: URL | undefined;
  /** The first that matches a path is used. */
  prefixes: PrefixPair[];
}

type PrefixPair = [targetPrefix: string, publicPrefix: string];

/** Relative paths such as `../a` need no change, and do not match. */
const URL_PARTS = /^(?:(https?:)?\/\/([^/\\?#]*)|(?=\/))([^?#]*)(.*)$/is;

/** The delay and `url=` of a `Refresh` header, the URL, and its closing quote. */
const REFRESH_PARTS = /^([\d.]*[\s;,]*(?:url\s*=\s*)?['"]?)(.*?)(['"]?)$/is;

/** What is left of two paths without the segments that both end with. */
export function prefixesOf(targetPath: string, publicPath: string): PrefixPair {
  const [target = [], open = []] = [targetPath, publicPath].map(segmentsOf);
  while (target.length > 0 && target.at(-1) === open.at(-1)) {
    target.pop();
    open.pop();
  }
  return [target.join(''), open.join('')];
}

const segmentsOf = (url: string): string[] =>
  (url.split('?', 1)[0] as string).match(/\/[^/]+/g) ?? [];

export const isWithin = (path: string, prefix: string): boolean =>
  path === prefix || path.startsWith(`${prefix}/`);

/** Returns `undefined` for a path that the client cannot reach through these prefixes. */
export function publicPath(path: string, prefixes: PrefixPair[]): string | undefined {
  const pair = prefixes.find(([target]) => isWithin(path, target));
  return pair && (pair[1] + path.slice(pair[0].length) || '/');
}

/** Maps a URL of the target, and returns any other as it is. */
export function publicUrl(url: string, mapping: UrlMapping): string {
  const [isMatch, scheme, authority, path = '', rest] = URL_PARTS.exec(url) ?? [];
  const mapped = isMatch && publicPath(path, mapping.prefixes);
  if (!mapped) return url;
  if (authority !== undefined) {
    const own = mapping.targetOrigins.find((origin) => isOrigin(scheme, authority, origin));
    if (!own) return url;
    if (mapping.publicOrigin) return mapping.publicOrigin.origin + mapped + rest;
  }
  // A browser would read `//name` as another host.
  return (/^\/[\t/\\]/.test(mapped) ? `/.${mapped}` : mapped) + rest;
}

/** Where the port is written out, the scheme may be the client's, from `X-Forwarded-Proto`. */
function isOrigin(scheme: string | undefined, authority: string, origin: URL): boolean {
  const text = `${scheme ?? origin.protocol}//${authority}`;
  if (!URL.canParse(text)) return false;
  const { host, port, protocol } = new URL(text);
  return host === origin.host && (port !== '' || protocol === origin.protocol);
}

export function publicRefresh(value: string, mapping: UrlMapping): string {
  const [, delay = '', url = '', quote = ''] = REFRESH_PARTS.exec(value) ?? [];
  return delay + publicUrl(url, mapping) + quote;
}
