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
import { isToken, type RawHeaders, toHeaders, toRawHeaders } from '../http.ts';
import type { ForwardingSettings } from '../options/forwarding.ts';
import type { Target } from '../targets/target.ts';
import type { UpstreamRequest } from '../transport/transport.ts';
import type { ProxyRequest } from '../types.ts';
import { forwardedHeaders } from './forwarded-headers.ts';
import { confine, forwardedPath } from './path.ts';

/** They describe the bytes that a parser took, not those rebuilt from its result. */
const DESCRIBES_OLD_BODY = /^(?:content-(?:type|encoding|md5|digest)|(?:repr-)?digest|trailer)$/;

const EXPECTS_BODY: ReadonlySet<string> = new Set(['POST', 'PUT', 'PATCH']);

/** A client's request as it goes to any target. The constructor throws if it cannot be forwarded. */
export class OutgoingRequest {
  readonly method: string;
  readonly isUpgrade: boolean;
  readonly hasBody: boolean;
  /** Of the body. Without one, the body is sent in chunks. */
  readonly length: number | undefined;
  /** The body, if a parser had read it. */
  readonly rebuilt: Buffer | undefined;
  readonly #path: string;
  readonly #host: string | undefined;
  readonly #headers: RawHeaders;
  readonly #acceptsTrailers: boolean;

  constructor(req: HttpRequest, settings: ForwardingSettings, isUpgrade: boolean) {
    this.method = req.method ?? 'GET';
    // Middleware may have taken it from the client's query or body.
    if (!isToken(this.method) || this.method === 'CONNECT') throw proxyError('BAD_METHOD');
    this.isUpgrade = isUpgrade;
    this.#path = forwardedPath(req, settings.rewrite);
    this.#host = settings.preserveHost ? authorityOf(req) : undefined;
    this.#headers = forwardedHeaders(req, settings.trust);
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
    // RFC 9110 section 8.6: where a body is usual, its absence is stated.
    if (!this.hasBody && EXPECTS_BODY.has(this.method)) this.length ??= 0;
    const length = this.length ?? 0;
    if (!Number.isSafeInteger(length) || length < 0) throw proxyError('BODY_LENGTH');
    // RFC 9110 section 10.1.4: the client accepts trailers, and so does the proxy.
    this.#acceptsTrailers = te !== undefined && headerTokens(te).includes('trailers');
  }

  /** A copy for `modifyRequest` to change. */
  draftFor({ info, address }: Target): ProxyRequest {
    const headers = toHeaders(['host', this.#host || address.authority, ...this.#headers]);
    return { target: info, method: this.method, path: this.#path, headers };
  }

  /** Throws if `modifyRequest` left something in its `draft` that cannot be sent. */
  requestFor({ address }: Target, draft?: ProxyRequest): UpstreamRequest {
    const path = !draft || draft.path === this.#path ? this.#path : confine(draft.path);
    const request = {
      method: this.method,
      host: (!draft && this.#host) || address.authority,
      path: path === '*' ? path : address.basePath + path,
      headers: this.#headers,
      hasBody: this.hasBody,
      length: this.length,
      acceptsTrailers: this.#acceptsTrailers,
      upgrade: this.isUpgrade ? 'websocket' : undefined,
      needsNewConnection: false,
    };
    if (!draft) return request;
    for (const name of Object.keys(draft.headers)) validateHeaderName(name);
    const headers = toRawHeaders(draft.headers);
    request.host = toHeaders(headers).host ?? request.host;
    request.headers = withoutHeaders(headers, (name) => name === 'host');
    return request;
  }
}
