import {
  type HttpRequest,
  headerTokens,
  isTrustedPeer,
  originalUrl,
  type Trust,
} from '@servehttp/core';
import { publicHost, publicProtocol } from '../../request/forwarded-headers.ts';
import { withoutOrigin } from '../../request/path.ts';
import type { UpstreamResponse } from '../../transport/transport.ts';
import type { RequestContext, ResponseSource } from '../context.ts';
import { publicCookie } from './public-cookies.ts';
import { prefixesOf, publicRefresh, publicUrl, type UrlMapping } from './public-urls.ts';

/** Applies `rewriteLocation` and `rewriteCookies`, in place. */
export function rewriteHeaders(
  context: RequestContext,
  source: ResponseSource,
  { headers }: UpstreamResponse,
) {
  const { rewriteLocation, rewriteCookies } = context.settings;
  let known: UrlMapping | undefined;
  const mapping = () => (known ??= mappingFor(context, source));
  for (let index = 1; index < headers.length; index += 2) {
    const name = (headers[index - 1] as string).toLowerCase();
    const value = headers[index] as string;
    if (rewriteCookies && name === 'set-cookie') {
      headers[index] = publicCookie(value, rewriteCookies, mapping());
    } else if (rewriteLocation && (name === 'location' || name === 'content-location')) {
      headers[index] = publicUrl(value, mapping());
    } else if (rewriteLocation && name === 'refresh') {
      headers[index] = publicRefresh(value, mapping());
    }
  }
}

function mappingFor({ req, settings }: RequestContext, source: ResponseSource): UrlMapping {
  const { authority, basePath, tls } = source.target.address;
  const { path, host } = source.request;
  const publicPath = withoutOrigin(originalUrl(req));
  // `rewrite` cannot be run backwards, but this request shows which prefix it put in place of which.
  const [rewrittenTo, rewrittenFrom] = prefixesOf(path.slice(basePath.length), publicPath);
  const [, mountPath] = prefixesOf(withoutOrigin(req.url ?? '/'), publicPath);
  return {
    targetOrigins: [authority, host].flatMap((own) => originOf(tls ? 'https' : 'http', own) ?? []),
    publicOrigin: publicOriginOf(req, settings.trust),
    prefixes: [
      [basePath + rewrittenTo, rewrittenFrom],
      [basePath, mountPath],
    ],
  };
}

function publicOriginOf(req: HttpRequest, trust: Trust | undefined): URL | undefined {
  const isTrusted = isTrustedPeer(req, trust);
  // In a chain of proxies, the first one saw what the client asked for.
  const [protocol] = headerTokens(publicProtocol(req, isTrusted));
  const [host] = headerTokens(publicHost(req, isTrusted));
  return host
    ? originOf(protocol === 'https' || protocol === 'wss' ? 'https' : 'http', host)
    : undefined;
}

function originOf(scheme: string, host: string): URL | undefined {
  const text = `${scheme}://${host}`;
  return /^[\w.:[\]-]+$/.test(host) && URL.canParse(text) ? new URL(text) : undefined;
}
