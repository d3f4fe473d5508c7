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

/** A client's request as it goes to any target. The constructor throws if it cannot be forwarded. */
export class OutgoingRequest {
  /** These three are as the latest attempt sent them, after `modifyRequest`. */
  method: string;
  /** Below the base path. */
  path: string;
  /** Unless it is the target's own. */
  host: string | undefined;
  readonly isUpgrade: boolean;
  /** The protocol to switch to. */
  readonly upgrade: string | undefined;
  readonly hasBody: boolean;
  /** Of the body. Without one, the body is sent in chunks. */
  readonly length: number | undefined;
  /** The body, if a parser had read it. */
  readonly rebuilt: Buffer | undefined;
  readonly #req: HttpRequest;
  readonly #method: string;
  readonly #path: string;
  readonly #host: string | undefined;
  readonly #headers: RawHeaders;
  readonly #acceptsTrailers: boolean;

  constructor(req: HttpRequest, settings: ForwardingSettings, isUpgrade: boolean) {
    this.#req = req;
    this.#method = this.method = checkedMethod(req.method ?? 'GET');
    this.isUpgrade = isUpgrade;
    this.upgrade = isUpgrade ? offeredProtocol(req, settings) : undefined;
    this.#path = this.path = forwardedPath(req, settings.rewrite);
    this.#host = this.host = settings.preserveHost ? authorityOf(req) : undefined;
    this.#headers = forwardedHeaders(req, settings);
    this.hasBody = !isUpgrade && hasBody(req);
    this.length = isUpgrade ? undefined : declaredLength(req);

    if (this.hasBody && isBodyConsumed(req)) {
      const body = rebuildBody(req);
      if (!body) throw proxyError('BODY_CONSUMED');
      this.rebuilt = body.bytes;
      this.length = body.bytes.length;
      this.#headers = withoutHeaders(this.#headers, (name) => DESCRIBES_OLD_BODY.test(name));
      if (body.contentType) this.#headers.push('Content-Type', body.contentType);
    }
    const { te, 'transfer-encoding': coding } = req.headers;
    if (coding !== undefined && coding.toLowerCase() !== 'chunked') {
      throw proxyError('TRANSFER_CODING');
    }
    const length = this.length ?? 0;
    if (!Number.isSafeInteger(length) || length < 0) throw proxyError('BODY_LENGTH');
    // RFC 9110 section 10.1.4: the client accepts trailers, and so does the proxy.
    this.#acceptsTrailers = te !== undefined && headerTokens(te).includes('trailers');
  }

  /** A copy for `modifyRequest` to change. */
  draftFor({ info, address }: Target): ProxyRequest {
    const host = this.#host || address.authority;
    const headers = toHeaders(['host', host, ...withCredentials(this.#headers, address)]);
    return { target: info, method: this.#method, path: this.#path, headers };
  }

  /** Throws if `modifyRequest` left something in its `draft` that cannot be sent. */
  requestFor({ address }: Target, draft?: ProxyRequest): UpstreamRequest {
    const own = withCredentials(this.#headers, address);
    const headers = draft ? this.#apply(draft, own) : own;
    // RFC 9110 section 8.6: where a body is usual, its absence is stated.
    const statesNoBody = !this.hasBody && EXPECTS_BODY.has(this.method);
    return {
      method: this.method,
      host: this.host || address.authority,
      path: joinPath(address.basePath, this.path, this.#req),
      headers,
      hasBody: this.hasBody,
      length: statesNoBody ? 0 : this.length,
      acceptsTrailers: this.#acceptsTrailers,
      upgrade: this.upgrade,
      needsNewConnection: false,
    };
  }

  /** Takes over what the hook set, and returns the headers. */
  #apply({ method, path, headers }: ProxyRequest, original: RawHeaders): RawHeaders {
    for (const name of Object.keys(headers)) validateHeaderName(name);
    const edited = toRawHeaders(headers, original);
    // Like Node's own client, this takes 'post' for POST.
    const isRespelled = method !== this.#method && typeof method === 'string';
    this.method = checkedMethod(isRespelled ? method.toUpperCase() : method);
    this.path = path === this.#path ? path : confine(path);
    this.host = toHeaders(edited).host;
    return withoutHeaders(edited, (name) => name === 'host');
  }
}

/** The first protocol that the client offers and that the proxy may tunnel for this request. */
export function offeredProtocol(req: HttpRequest, { upgradeProtocols }: ForwardingSettings) {
  if (hasBody(req)) return undefined;
  return headerTokens(req.headers.upgrade)
    .filter((offer) => offer !== 'websocket' || req.method === 'GET')
    .map((offer) => upgradeProtocols.find((name) => name.toLowerCase() === offer))
    .find(Boolean);
}

/** Middleware or a hook may have taken it from the client's query or body. */
function checkedMethod(method: unknown): string {
  if (typeof method === 'string' && isToken(method) && method !== 'CONNECT') return method;
  throw proxyError('BAD_METHOD');
}
