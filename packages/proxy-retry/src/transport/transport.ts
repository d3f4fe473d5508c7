import type { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import type { UpstreamError } from '../errors.ts';
import type { RawHeaders } from '../http.ts';

/** The most 1xx responses before a final one. */
export const MAX_INTERIM_RESPONSES = 32;

/** Sends requests to one target. Everything about sockets and protocols is behind this. */
export interface Transport {
  /** Whether it can fail as `'unprocessed'`, so that bodies of any method must be recorded. */
  readonly mayRefuse: boolean;
  /**
   * Throws, with nothing sent, if the request cannot be written. It may call `onReady` before it
   * returns, but no other method of the handler.
   */
  send(request: UpstreamRequest, handler: ResponseHandler): UpstreamStream;
  /** Closes idle connections now, and the others when their requests end. `send` still works. */
  close(): void;
}

export interface UpstreamRequest {
  method: string;
  /** The value of `Host` or `:authority`. */
  host: string;
  /** With the base path and the query. */
  path: string;
  /** The end-to-end headers, which must not be changed. The transport adds the framing. */
  headers: RawHeaders;
  /** If so, the body is written to the stream after `onReady`, and must be ended. */
  hasBody: boolean;
  /** The value of `Content-Length`, if there is one. */
  length: number | undefined;
  /** Whether to send `TE: trailers`. */
  acceptsTrailers: boolean;
  /** The protocol to switch to. */
  upgrade: string | undefined;
  needsNewConnection: boolean;
  /** Set after a login such as NTLM. The connection then serves no other client, and ends with it. */
  client?: ClientConnection | undefined;
}

/** A client's socket, or its HTTP/2 session. */
export type ClientConnection = EventEmitter & { readonly destroyed: boolean };

/** One request in flight. It must not be used after `onEnd`, `onUpgrade`, `onError` or `abort`. */
export interface UpstreamStream {
  /** Returns `false` if the writer should wait for `onDrain`. */
  write(chunk: Buffer): boolean;
  end(trailers: RawHeaders | undefined): void;
  /** Stops or resumes the response. */
  setPaused(isPaused: boolean): void;
  /** Cancels the request. Its handler is not called again. */
  abort(): void;
}

/** A response's status and headers. */
export interface UpstreamResponse {
  status: number;
  message: string;
  httpVersion: string;
  /** The end-to-end headers, without `Content-Length`. */
  headers: RawHeaders;
  length: number | undefined;
  mayHaveTrailers: boolean;
}

/**
 * A failure that says nothing about the target's health. `'stale'`: a reused connection closed
 * before any of the response. `'unprocessed'`: the target guarantees that it did not act.
 * `'upload-refused'`: it closed the connection instead of reading the whole body.
 * `'rejected'`: it reset this one HTTP/2 stream, for a reason that may lie with the request.
 */
export type HarmlessFailure = 'stale' | 'unprocessed' | 'upload-refused' | 'rejected';

/** Receives one response, which may begin, and end, while the request's body is being written. */
export interface ResponseHandler {
  /** When to stop waiting for a connection or for headers, whatever the timeouts allow. */
  readonly deadline: number;
  /** The headers are being sent. Until now the target has seen nothing of the request. */
  onReady(stream: UpstreamStream): void;
  onDrain(): void;
  onInterim(response: UpstreamResponse): void;
  /** The headers have arrived, with some of the body or none, and more will follow. */
  onData(response: UpstreamResponse, chunk: Buffer | undefined): void;
  /** The last of the body. For a small response, this is the only call. */
  onEnd(
    response: UpstreamResponse,
    chunk: Buffer | undefined,
    trailers: RawHeaders | undefined,
  ): void;
  /** The socket is paused, and now belongs to the handler. */
  onUpgrade(response: UpstreamResponse, socket: Duplex): void;
  onError(error: UpstreamError, harmless?: HarmlessFailure): void;
}
