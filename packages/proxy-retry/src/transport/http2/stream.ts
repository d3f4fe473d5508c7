import type { OutgoingHttpHeaders } from 'node:http';
import { type ClientHttp2Session, type ClientHttp2Stream, constants } from 'node:http2';
import { addAbortSignal } from 'node:stream';
import { codedError, isGrpc } from '@servehttp/core';
import { hungUp, type UpstreamError } from '../../errors.ts';
import type { RawHeaders } from '../../http.ts';
import type { ConnectionSettings } from '../../options/connections.ts';
import { BatchedStream } from '../batched-stream.ts';
import type { ResponseHandler, Transport, UpstreamRequest, UpstreamStream } from '../transport.ts';
import { checkedHeaders, toResponse } from './headers.ts';

/** The session that a stream is on, or waits for. */
export interface StreamOwner {
  /** Whether the target has sent any response on it. */
  readonly hasServed: boolean;
  /** The last stream that the target may act on, after its GOAWAY. */
  readonly lastStreamId: number;
  /** Whether its socket has closed. */
  readonly isDisconnected: boolean;
  onResponseData(): void;
  /** Takes no more streams. */
  retire(): void;
  /** Returns whether the target will be asked in HTTP/1.1 from now on. */
  onHttp1Required(): boolean;
  remove(stream: Stream, wasReset: boolean): void;
}

/** RFC 9113 section 7, by number. */
const ERROR_CODES = `NO_ERROR PROTOCOL_ERROR INTERNAL_ERROR FLOW_CONTROL_ERROR SETTINGS_TIMEOUT
  STREAM_CLOSED FRAME_SIZE_ERROR REFUSED_STREAM CANCEL COMPRESSION_ERROR CONNECT_ERROR
  ENHANCE_YOUR_CALM INADEQUATE_SECURITY HTTP_1_1_REQUIRED`.split(/\s+/);

/** A client can provoke these, as it can a 400 or a 431, so they are no mark against the target. */
const BLAMES_REQUEST = /^(?:PROTOCOL_ERROR|CANCEL|ENHANCE_YOUR_CALM|HTTP_1_1_REQUIRED)$/;

/** One request on an HTTP/2 session. */
export class Stream extends BatchedStream {
  owner: StreamOwner | undefined;
  readonly #headers: OutgoingHttpHeaders;
  #stream: ClientHttp2Stream | undefined;
  #http1Stream: UpstreamStream | undefined;
  #requestTrailers: OutgoingHttpHeaders | undefined;
  #error: Error | undefined;
  #mayBeStale = false;

  constructor(
    settings: ConnectionSettings,
    request: UpstreamRequest,
    headers: OutgoingHttpHeaders,
    handler: ResponseHandler,
  ) {
    super(settings, request, handler);
    this.#headers = headers;
  }

  open(session: ClientHttp2Session): void {
    const { hasBody, length } = this.request;
    // Waiting costs a frame, and a gRPC request never has trailers.
    const waitForTrailers =
      hasBody && length === undefined && !isGrpc(this.#headers['content-type']);
    const stream = session.request(this.#headers, { endStream: !hasBody, waitForTrailers });
    this.#stream = this.responseBody = stream;
    this.#mayBeStale = this.owner?.hasServed === true;
    this.#watchEnd(stream);
    // Node's types leave out the raw headers.
    stream
      .on('headers', (_headers, _flags, raw?: RawHeaders) => this.onInterim(toResponse(raw ?? [])))
      .on('response', (_headers, _flags, raw?: RawHeaders) => {
        this.response = toResponse(raw ?? []);
        this.#onData();
      })
      .on('data', (chunk: Buffer) => this.#onData(chunk))
      .on('trailers', (_headers, _flags, raw?: RawHeaders) => {
        this.trailers = toResponse(raw ?? []).headers;
      })
      .on('error', (error) => {
        this.#error = error;
      });
    if (waitForTrailers) {
      stream.on('wantTrailers', () => stream.sendTrailers(this.#requestTrailers ?? {}));
    }
    this.ready(stream);
  }

  /** Sends the request, which has not been opened, with another transport. */
  handOver(transport: Transport): void {
    const successor = this.handler && transport.send(this.request, this.handler);
    this.abort();
    this.#http1Stream = successor;
  }

  override end(trailers: RawHeaders | undefined): void {
    this.#requestTrailers = trailers && checkedHeaders(trailers);
    super.end();
  }

  override abort(): void {
    this.#http1Stream?.abort();
    super.abort();
  }

  protected override onTimeout(error: UpstreamError): void {
    // The connection may be at fault. The streams that are on it can still finish.
    this.owner?.retire();
    this.fail(error);
  }

  protected release(): void {
    const stream = this.#stream;
    const needsReset = stream !== undefined && !stream.closed;
    // Only a signal sends CANCEL without first ending the body, as if it were complete.
    if (needsReset) addAbortSignal(AbortSignal.abort(), stream);
    else stream?.destroy();
    this.owner?.remove(this, needsReset);
  }

  #onData(chunk?: Buffer): void {
    this.owner?.onResponseData();
    this.receive(chunk);
  }

  /**
   * Node emits 'end' for a stream that was reset with NO_ERROR or lost its connection, too. The one
   * difference is that such a stream is closed before its readable side ends, not after.
   */
  #watchEnd(stream: ClientHttp2Stream): void {
    const { push } = stream;
    // V8 puts a function that is assigned straight to a property, and all it holds, in old space.
    const watchedPush: typeof push = (chunk, encoding) => {
      if (chunk !== null) return push.call(stream, chunk, encoding);
      stream.push = push;
      push.call(stream, null);
      // What is still buffered would be lost if a reset followed.
      while (stream.read() !== null);
      if (stream.closed) {
        // When a socket closes, Node resets its streams with CANCEL before it destroys the session.
        const isConnectionLost =
          stream.session?.destroyed !== false || !!this.owner?.isDisconnected;
        setImmediate(() => this.#onReset(stream, isConnectionLost));
      } else {
        this.isComplete = true;
        this.receive();
      }
      return false;
    };
    stream.push = watchedPush;
  }

  #onReset({ id, rstCode }: ClientHttp2Stream, isConnectionLost: boolean): void {
    const { owner, response } = this;
    if (!this.handler || !owner) return;
    const isBeyondGoaway = id === undefined || id > owner.lastStreamId;
    if (isConnectionLost && !isBeyondGoaway) {
      this.fail(this.#error ?? hungUp(), this.#mayBeStale && !response ? 'stale' : undefined);
      return;
    }
    const code = isBeyondGoaway ? constants.NGHTTP2_REFUSED_STREAM : rstCode;
    const resetCode = ERROR_CODES[code] ?? String(code);
    const message = `The HTTP/2 stream was reset with ${resetCode}`;
    const error = Object.assign(codedError('ECONNRESET', message), { resetCode });
    // RFC 9113 section 8.7.
    const isRefused =
      resetCode === 'REFUSED_STREAM' ||
      (resetCode === 'HTTP_1_1_REQUIRED' && owner.onHttp1Required());
    if (isRefused && !response) {
      owner.retire();
      this.fail(error, 'unprocessed');
    } else {
      this.fail(error, BLAMES_REQUEST.test(resetCode) ? 'rejected' : undefined);
    }
  }
}
