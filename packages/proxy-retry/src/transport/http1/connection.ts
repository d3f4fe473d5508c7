import type { Socket } from 'node:net';
import { ignore, NEVER, now } from '@servehttp/core';
import { hungUp, malformed, type UpstreamError } from '../../errors.ts';
import type { RawHeaders } from '../../http.ts';
import { abandonedAddress, connectionExpiry, type Dialer } from '../dialer.ts';
import type { IdleConnections } from '../idle-connections.ts';
import { StreamTimer } from '../stream-timer.ts';
import type {
  ClientConnection,
  ResponseHandler,
  UpstreamRequest,
  UpstreamStream,
} from '../transport.ts';
import { type Http1Response, isLoginChallenge } from './parse-headers.ts';
import { directReads } from './reads.ts';
import { ResponseParser } from './response-parser.ts';
import { headerLines, IGNORES_BODY } from './serialize.ts';
import { isClosedByPeer, keepReadingAfterWriteErrors } from './write-errors.ts';

/** A target's announced idle time is cut by this, so that it is never the first to close. */
const KEEP_ALIVE_MARGIN = 1000;

const SMALL_CHUNK = 1024;

/** One HTTP/1.1 connection to a target, which carries one request at a time. */
export class Connection implements UpstreamStream {
  /** The only client that it may serve, if one has logged in on it. */
  readonly #client: ClientConnection | undefined;
  readonly #dialer: Dialer;
  readonly #idle: IdleConnections<Connection>;
  readonly #expiry: number;
  #socket: Socket;
  readonly #parser = new ResponseParser((response) => this.#handler?.onInterim(response));
  /** Between requests, it times how long the connection is kept. */
  readonly #timer: StreamTimer;
  #handler: ResponseHandler | undefined;
  /** The protocol that the request offered. */
  readonly #upgrade: string | undefined;
  #isChunked = false;
  #isReusable: boolean;
  /** Reused, and silent since this request was sent. */
  #mayBeStale = false;
  #onConnect = ignore;
  #onSent: (() => void) | undefined;

  constructor(dialer: Dialer, idle: IdleConnections<Connection>, request: UpstreamRequest) {
    this.#client = request.client;
    this.#dialer = dialer;
    this.#idle = idle;
    this.#expiry = connectionExpiry(dialer.settings);
    this.#upgrade = request.upgrade?.toLowerCase();
    this.#isReusable = request.upgrade === undefined;
    this.#timer = new StreamTimer(dialer.settings, this.#fail);
    this.#socket = this.#dial(undefined);
  }

  /** Whether it has been idle too long, though a busy event loop has kept its timer from firing. */
  isExpired(time: number): boolean {
    return time >= this.#timer.deadline;
  }

  send(request: UpstreamRequest, text: string, handler: ResponseHandler): void {
    this.#handler = handler;
    this.#mayBeStale = this.#timer.isConnected;
    if (this.#timer.isConnected) {
      this.#start(request, text);
    } else {
      this.#restartTimer();
      this.#onConnect = this.#start.bind(this, request, text);
    }
  }

  write(chunk: Buffer): boolean {
    const socket = this.#socket;
    if (!this.#isChunked) {
      socket.write(chunk);
    } else if (chunk.length < SMALL_CHUNK) {
      // Tiny chunks that arrive together then cost one system call, and one short string each.
      if (!socket.writableCorked) {
        socket.cork();
        setImmediate(uncork, socket);
      }
      socket.write(`${chunk.length.toString(16)}\r\n${chunk.toString('latin1')}\r\n`, 'latin1');
      // Left for the next turn, a full buffer would make the request queue up its chunks instead.
      if (socket.writableNeedDrain) socket.uncork();
    } else {
      socket.cork();
      socket.write(`${chunk.length.toString(16)}\r\n`, 'latin1');
      socket.write(chunk);
      socket.write('\r\n', 'latin1');
      socket.uncork();
    }
    this.#restartTimer();
    return !socket.writableNeedDrain;
  }

  end(trailers: RawHeaders | undefined): void {
    if (this.#isChunked) this.#socket.write(`0\r\n${headerLines(trailers ?? [])}\r\n`, 'latin1');
    this.#timer.isSending = false;
    this.#restartTimer();
    this.#onSent?.();
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.#timer.isPaused) return;
    this.#timer.isPaused = isPaused;
    if (isPaused) this.#socket.pause();
    else this.#socket.resume();
    this.#restartTimer();
  }

  abort(): void {
    if (!this.#handler) this.#idle.forget(this, this.#client);
    this.#handler = undefined;
    this.#timer.stop();
    this.#socket.destroy();
  }

  #dial(ip: string | undefined): Socket {
    const onread = this.#upgrade ? undefined : directReads(this.#onBytes);
    const socket = this.#dialer.dial(() => this.#onConnect(), { onread, ip });
    if (!onread) socket.on('data', this.#onBytes);
    return socket.on('drain', this.#onDrain).on('end', this.#onEnd).on('error', this.#onError);
  }

  #start({ method, hasBody, length }: UpstreamRequest, text: string): void {
    this.#onConnect = ignore;
    this.#timer.isConnected = true;
    this.#parser.expect(method, this.#client !== undefined);
    this.#isChunked = length === undefined;
    this.#timer.isSending = hasBody;
    if (hasBody) {
      if (IGNORES_BODY.has(method)) this.#isReusable = false;
      keepReadingAfterWriteErrors(this.#socket);
      this.#socket.cork();
    }
    this.#socket.write(text, 'latin1');
    this.#restartTimer();
    this.#handler?.onReady(this);
    // By then the part of the body that came with the headers is written, and both go out together.
    if (hasBody) process.nextTick(uncork, this.#socket);
  }

  #restartTimer(): void {
    this.#timer.hasHeaders = this.#parser.response !== undefined;
    this.#timer.needsDrain = this.#socket.writableNeedDrain;
    if (this.#handler) this.#timer.restart(this.#handler.deadline);
  }

  readonly #onDrain = (): void => {
    this.#restartTimer();
    this.#handler?.onDrain();
  };

  readonly #onBytes = (bytes: Buffer, mayKeep?: boolean): void => {
    const handler = this.#handler;
    const parser = this.#parser;
    this.#mayBeStale = false;
    let chunk: Buffer | undefined;
    try {
      if (!handler || this.#onSent) throw malformed('bytes while no request was open');
      chunk = parser.read(bytes, mayKeep);
    } catch (error) {
      this.#fail(error as Error);
      return;
    }
    const { response } = parser;
    if (!response || this.#handler !== handler) return;
    if (response.status === 101) {
      this.#switchProtocols(handler, response, chunk);
    } else if (parser.isComplete) {
      this.#finish(handler, response, chunk);
    } else {
      this.#restartTimer();
      handler.onData(response, chunk);
    }
  };

  readonly #onEnd = (): void => {
    const handler = this.#handler;
    const { response, endsAtClose } = this.#parser;
    if (handler && response && endsAtClose) {
      this.abort();
      handler.onEnd(response, undefined, undefined);
    } else {
      this.#fail(hungUp());
    }
  };

  readonly #onError = (error: Error): void => {
    const ip = this.#handler && abandonedAddress(error);
    if (ip) this.#socket = this.#dial(ip);
    else this.#fail(error);
  };

  #switchProtocols(
    handler: ResponseHandler,
    response: Http1Response,
    early: Buffer | undefined,
  ): void {
    // RFC 9110 section 7.8: a server may only switch to a protocol that was offered.
    if (!this.#upgrade || response.upgrade?.toLowerCase() !== this.#upgrade) {
      this.#fail(malformed('an upgrade that was not offered'));
      return;
    }
    const socket = this.#socket.pause().off('data', this.#onBytes).off('end', this.#onEnd);
    socket.removeAllListeners('error').on('error', ignore);
    if (early) socket.unshift(early);
    this.#handler = undefined;
    this.#timer.stop();
    handler.onUpgrade(response, socket);
  }

  #finish(handler: ResponseHandler, response: Http1Response, chunk: Buffer | undefined): void {
    if (this.#client && this.#timer.isSending && isLoginChallenge(response)) {
      this.#onSent = this.#finish.bind(this, handler, response, chunk);
      return;
    }
    this.#onSent = undefined;
    const isSent = !this.#timer.isSending && (!this.#socket.writableLength || !!this.#client);
    const isClean = this.#isReusable && isSent && !this.#parser.isInDoubt;
    const idleUntil = this.#idleUntil(response);
    if (isClean && idleUntil && this.#idle.keep(this, this.#client)) {
      this.#handler = undefined;
      this.setPaused(false);
      this.#timer.setDeadline(idleUntil);
    } else {
      this.abort();
    }
    handler.onEnd(response, chunk, this.#parser.trailers);
  }

  /** Returns `undefined` if it may not stay open. A login lasts until either side closes. */
  #idleUntil({ keepAlive }: Http1Response): number | undefined {
    if (this.#client) return keepAlive > 0 ? NEVER : undefined;
    const time = now();
    const announced = Math.max(keepAlive - KEEP_ALIVE_MARGIN, keepAlive / 2);
    const idleTime = Math.min(announced, this.#dialer.settings.keepAliveTimeout);
    const until = Math.min(time + idleTime, this.#expiry);
    return until > time ? until : undefined;
  }

  readonly #fail = (error: UpstreamError): void => {
    const handler = this.#handler;
    const isUploading = this.#timer.isSending || this.#socket.writableLength > 0;
    this.abort();
    if (this.#mayBeStale && error.code !== 'ETIMEDOUT') handler?.onError(error, 'stale');
    else
      handler?.onError(error, isUploading && isClosedByPeer(error) ? 'upload-refused' : undefined);
  };
}

const uncork = (socket: Socket) => socket.uncork();
