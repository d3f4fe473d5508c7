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
import { type Fields, isToken, toFields, toHeaders } from '../http.ts';
import type { Settings } from '../settings.ts';
import type { Target } from '../targets/target.ts';
import type { ProxyRequest } from '../types.ts';
import { fieldLines, forwardedFields } from './fields.ts';
import { confine, forwardedPath } from './path.ts';

/** They describe the bytes that a parser took, not those rebuilt from its result. */
const DESCRIBES_OLD_BODY = /^(?:content-(?:type|encoding|md5|digest)|(?:repr-)?digest|trailer)$/;

/** A client's request as it goes to any target. The constructor throws if it cannot be forwarded. */
export class Outgoing {
  readonly method: string;
  readonly isUpgrade: boolean;
  readonly hasBody: boolean;
  /** Of the body. Without one, the body is sent in chunks. */
  readonly length: number | undefined;
  /** The body, if a parser had read it. */
  readonly rebuilt: Buffer | undefined;
  readonly #path: string;
  readonly #host: string | undefined;
  readonly #fields: Fields;
  /** The framing and connection fields, and the blank line. */
  readonly #ending: string;

  constructor(req: HttpRequest, settings: Settings, isUpgrade: boolean) {
    this.method = req.method ?? 'GET';
    // Middleware may have taken it from the client's query or body.
    if (!isToken(this.method) || this.method === 'CONNECT') throw proxyError('BAD_METHOD');
    this.isUpgrade = isUpgrade;
    this.#path = forwardedPath(req, settings.rewrite);
    this.#host = settings.preserveHost ? authorityOf(req) : undefined;
    this.#fields = forwardedFields(req, settings.trust);
    this.hasBody = !isUpgrade && hasBody(req);
    this.length = isUpgrade ? undefined : declaredLength(req);

    if (this.hasBody && isBodyConsumed(req)) {
      const body = rebuildBody(req);
      if (!body) throw proxyError('BODY_CONSUMED');
      this.rebuilt = body.bytes;
      this.length = body.bytes.length;
      this.#fields = withoutHeaders(this.#fields, (name) => DESCRIBES_OLD_BODY.test(name));
      if (body.contentType) this.#fields.push('Content-Type', body.contentType);
    }
    this.#ending = `${this.#framing(req)}${connectionLines(req, isUpgrade)}\r\n`;
  }

  headFor({ address }: Target): string {
    const host = this.#host ? fieldLines(['Host', this.#host]) : `Host: ${address.authority}\r\n`;
    return this.#head(address.basePath, this.#path, host + fieldLines(this.#fields));
  }

  /** A copy for `modifyRequest` to change. */
  draftFor({ info, address }: Target): ProxyRequest {
    const headers = toHeaders(['host', this.#host || address.authority, ...this.#fields]);
    return { target: info, method: this.method, path: this.#path, headers };
  }

  headFromDraft({ address }: Target, { path, headers }: ProxyRequest): string {
    for (const name of Object.keys(headers)) validateHeaderName(name);
    const fields = toFields(headers);
    const hasHost = fields.some((name, index) => index % 2 === 0 && name.toLowerCase() === 'host');
    const lines = fieldLines(hasHost ? fields : ['Host', address.authority, ...fields]);
    return this.#head(address.basePath, path === this.#path ? path : confine(path), lines);
  }

  #head(basePath: string, path: string, lines: string): string {
    return `${this.method} ${path === '*' ? '' : basePath}${path} HTTP/1.1\r\n${lines}${this.#ending}`;
  }

  /** RFC 9112 section 6. */
  #framing(req: HttpRequest): string {
    const coding = req.headers['transfer-encoding'];
    if (coding !== undefined && coding.toLowerCase() !== 'chunked') {
      throw proxyError('TRANSFER_CODING');
    }
    if (this.length !== undefined) {
      if (!Number.isSafeInteger(this.length) || this.length < 0) throw proxyError('BODY_LENGTH');
      return `Content-Length: ${this.length}\r\n`;
    }
    if (this.hasBody) return 'Transfer-Encoding: chunked\r\n';
    // RFC 9110 section 8.6: where a body is usual, its absence is stated.
    const expectsBody = this.method === 'POST' || this.method === 'PUT' || this.method === 'PATCH';
    return expectsBody ? 'Content-Length: 0\r\n' : '';
  }
}

function connectionLines({ headers }: HttpRequest, isUpgrade: boolean): string {
  if (isUpgrade) return 'Connection: Upgrade\r\nUpgrade: websocket\r\n';
  // RFC 9110 section 10.1.4: the client takes trailers, and so does the proxy.
  const takesTrailers = headers.te !== undefined && headerTokens(headers.te).includes('trailers');
  return takesTrailers ? 'Connection: TE\r\nTE: trailers\r\n' : '';
}
