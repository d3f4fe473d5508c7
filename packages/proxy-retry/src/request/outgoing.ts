import { validateHeaderName } from 'node:http';
import {
  authorityOf,
  declaredLength,
  type HttpRequest,
  hasBody,
  headerTokens,
  isBodyConsumed,
  rebuildBody,
  withoutHeaders,
} from '@servehttp/core';
import { proxyError } from '../errors.ts';
import { isToken, type RawHeaders, toHeaders, toRawHeaders, withCredentials } from '../http.ts';
import type { ForwardingSettings } from '../options/forwarding.ts';
import type { Target } from '../targets/target.ts';
import type { UpstreamRequest } from '../transport/transport.ts';
import type { ProxyRequest } from '../types.ts';
import { forwardedHeaders } from './forwarded-headers.ts';
import { confine, forwardedPath, joinPath } from './path.ts';

/** They describe the bytes that a parser took, not those rebuilt from its result. */
const DESCRIBES_OLD_BODY = /^(?:content-(?:type|encoding|md5|digest)|(?:repr-)?digest|trailer)$/;

const EXPECTS_BODY: ReadonlySet<string> = new Set(['POST', 'PUT', 'PATCH']);

/** A client's request as it goes to any target. */
export interface OutgoingRequest extends Omit<UpstreamRequest, 'host' | 'needsNewConnection'> {
  /** Below the base path. */
  path: string;
  /** Unless it is the target's own. */
  host: string | undefined;
  /** The body, if a parser had read it. */
  rebuilt: Buffer | undefined;
}

/** Throws if the request cannot be forwarded. */
export function toOutgoing(
  req: HttpRequest,
  settings: ForwardingSettings,
  upgrade: string | undefined,
): OutgoingRequest {
  const { te, 'transfer-encoding': coding } = req.headers;
  const outgoing: OutgoingRequest = {
    method: checkedMethod(req.method ?? 'GET'),
    path: forwardedPath(req, settings.rewrite),
    host: settings.preserveHost ? authorityOf(req) : undefined,
    headers: forwardedHeaders(req, settings),
    hasBody: !upgrade && hasBody(req),
    length: upgrade ? undefined : declaredLength(req),
    rebuilt: undefined,
    // RFC 9110 section 10.1.4: the client accepts trailers, and so does the proxy.
    acceptsTrailers: te !== undefined && headerTokens(te).includes('trailers'),
    upgrade,
  };
  if (outgoing.hasBody && isBodyConsumed(req)) {
    const body = rebuildBody(req);
    if (!body) throw proxyError('BODY_CONSUMED');
    outgoing.rebuilt = body.bytes;
    outgoing.length = body.bytes.length;
    outgoing.headers = withoutHeaders(outgoing.headers, (name) => DESCRIBES_OLD_BODY.test(name));
    if (body.contentType) outgoing.headers.push('Content-Type', body.contentType);
  }
  if (coding !== undefined && coding.toLowerCase() !== 'chunked') {
    throw proxyError('TRANSFER_CODING');
  }
  const length = outgoing.length ?? 0;
  if (!Number.isSafeInteger(length) || length < 0) throw proxyError('BODY_LENGTH');
  return outgoing;
}

/** A copy for `modifyRequest` to change. */
export function draftFor(outgoing: OutgoingRequest, { info, address }: Target): ProxyRequest {
  const { method, path, host } = outgoing;
  const raw = ['host', host || address.authority, ...withCredentials(outgoing.headers, address)];
  return { target: info, method, path, headers: toHeaders(raw) };
}

/** Throws if `modifyRequest` left something in its `draft` that cannot be sent. */
export function requestFor(
  req: HttpRequest,
  outgoing: OutgoingRequest,
  { address }: Target,
  draft: ProxyRequest | undefined,
): UpstreamRequest {
  const headers = withCredentials(outgoing.headers, address);
  const edited = draft && readDraft(draft, outgoing, headers);
  const { method, path, host } = edited ?? outgoing;
  return {
    method,
    host: host || address.authority,
    path: joinPath(address.basePath, path, req),
    headers: edited?.headers ?? headers,
    hasBody: outgoing.hasBody,
    // RFC 9110 section 8.6: where a body is usual, its absence is stated.
    length: !outgoing.hasBody && EXPECTS_BODY.has(method) ? 0 : outgoing.length,
    acceptsTrailers: outgoing.acceptsTrailers,
    upgrade: outgoing.upgrade,
    needsNewConnection: false,
    client: undefined,
  };
}

function readDraft(
  { method, path, headers }: ProxyRequest,
  outgoing: OutgoingRequest,
  original: RawHeaders,
) {
  for (const name of Object.keys(headers)) validateHeaderName(name);
  const edited = toRawHeaders(headers, original);
  // Like Node's own client, this takes 'post' for POST.
  const isRespelled = method !== outgoing.method && typeof method === 'string';
  return {
    method: checkedMethod(isRespelled ? method.toUpperCase() : method),
    path: path === outgoing.path ? path : confine(path),
    host: toHeaders(edited).host,
    headers: withoutHeaders(edited, (name) => name === 'host'),
  };
}

/** Middleware or a hook may have taken it from the client's query or body. */
function checkedMethod(method: unknown): string {
  if (typeof method === 'string' && isToken(method) && method !== 'CONNECT') return method;
  throw proxyError('BAD_METHOD');
}
