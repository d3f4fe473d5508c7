import type {
  IncomingMessage,
  OutgoingHttpHeader,
  OutgoingHttpHeaders,
  ServerResponse,
} from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';

/** A request of `node:http`, of the `node:http2` compatibility API, or of a framework on them. */
export type HttpRequest = IncomingMessage | Http2ServerRequest;

/** A response of `node:http`, of the `node:http2` compatibility API, or of a framework on them. */
export type HttpResponse = (ServerResponse | Http2ServerResponse) & ResponseMethods;

/** TypeScript cannot call overloads on a union unless its members share them to the letter. */
interface ResponseMethods {
  writeHead(status: number, headers?: OutgoingHttpHeaders): unknown;
  write(chunk: string | Uint8Array, done?: (error?: Error | null) => void): boolean;
  end(chunk: string | Uint8Array, done?: () => void): unknown;
}

export type Next = (error?: unknown) => void;

export type Middleware = (req: HttpRequest, res: HttpResponse, next: Next) => void;

/** Bytes, or a size such as `'512kb'`, `'1 MB'` or `'2M'`. A kilobyte is 1,024 bytes. */
export type Size = number | string;

/** Milliseconds, or a duration such as `'250ms'`, `'30s'`, `'10m'`, `'2h'` or `'7d'`. */
export type Duration = number | string;

/** Part of a body. Text is always UTF-8. */
export type Chunk = string | Buffer;

/** Headers in any form that `writeHead` takes: an object, a flat list or a list of pairs. */
export type HeadersInput = OutgoingHttpHeaders | readonly OutgoingHttpHeader[];

export interface CommonOptions {
  /** Return `true` to bypass the middleware for a request. Default: nothing is skipped. */
  skip?(req: HttpRequest): boolean;
}
