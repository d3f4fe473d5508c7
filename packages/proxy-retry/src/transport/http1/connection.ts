import type { Socket } from 'node:net';
import { ignore, NEVER, Timer } from '@servehttp/core';
import { hungUp, malformed, type UpstreamError } from '../../errors.ts';
import type { RawHeaders } from '../../http.ts';
import type { ConnectionSettings } from '../../options/connections.ts';
import type { Dialer } from '../dialer.ts';
import { StreamTimer } from '../stream-timer.ts';
import type { ResponseHandler, UpstreamRequest, UpstreamStream } from '../transport.ts';
import { directReads } from './reads.ts';
import { headerLines } from './request-head.ts';
import type { Http1Head } from './response-head.ts';
import { ResponseParser } from './response-parser.ts';

export interface ConnectionOwner {
  readonly dialer: Dialer;
  readonly settings: ConnectionSettings;
  /** Takes an idle connection, or returns `false`. */
  keep(connection: Connection): boolean;
  forget(connection: Connection): void;
}

/** A target's announced idle time is cut by this, so that it is never the first to close. */
const KEEP_ALIVE_MARGIN = 1000;

const IGNORES_BODY: ReadonlySet<string> = new Set(['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE']);

/** One HTTP/1.1 connection to a target, which carries one request at a time. */
export class Connection implements UpstreamStream {
  readonly #owner: ConnectionOwner;
  readonly #socket: Socket;
  readonly #parser = new ResponseParser((head) => this.#handler?.onInterim(head));
  readonly #timer: StreamTimer;
  readonly #idleTimer = new Timer(() => this.abort());
  #handler: ResponseHandler | undefined;
  /** The protocol that the request offered. */
  #upgrade: string | undefined;
  #isChunked = false;
  #isReusable: boolean;
  /** Reused, and silent since this request was sent. */
  #mayBeStale = false;
  #onConnect = ignore;

  constructor(owner: ConnectionOwner, isUpgrade: boolean) {
    this.#owner = owner;
    this.#isReusable = !isUpgrade;
    this.#timer = new StreamTimer(owner.settings, this.#fail);
    const onread = isUpgrade ? undefined : directReads(this.#onBytes);
    this.#socket = owner.dialer.dial(() => this.#onConnect(), onread);
    this.#socket.on('drain', this.#onDrain).on('end', this.#onEnd).on('error', this.#fail);
    if (isUpgrade) this.#socket.on('data', this.#onBytes);
  }

  /** Whether it has been idle too long, though a busy event loop has kept its timer from firing. */
  isExpired(time: number): boolean {
    return time >= this.#idleTimer.deadline;
  }

  send(request: UpstreamRequest, head: string, handler: ResponseHandler): void {
    this.#handler = handler;
    this.#mayBeStale = this.#timer.isConnected;
    this.#idleTimer.setDeadline(NEVER);
    if (this.#timer.isConnected) {
      this.#start(request, head);
      return;
    }
    this.#restartTimer();
    this.#onConnect = () => {
      this.#onConnect = ignore;
      this.#timer.isConnected = true;
      this.#start(request, head);
    };
  }

  write(chunk: Buffer): boolean {
    const socket = this.#socket;
    if (this.#isChunked) {
      socket.cork();
      socket.write(`${chunk.length.toString(16)}\r\n`, 'latin1');
      socket.write(chunk);
      socket.write('\r\n', 'latin1');
      socket.uncork();
    } else {
      socket.write(chunk);
    }
    this.#restartTimer();
    return !socket.writableNeedDrain;
  }

  end(trailers: RawHeaders | undefined): void {
    if (this.#isChunked) this.#socket.write(`0\r\n${headerLines(trailers ?? [])}\r\n`, 'latin1');
    this.#timer.isSending = false;
    this.#restartTimer();
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.#timer.isPaused) return;
    this.#timer.isPaused = isPaused;
    if (isPaused) this.#socket.pause();
    else this.#socket.resume();
    this.#restartTimer();
  }

  abort(): void {
    if (!this.#handler) this.#owner.forget(this);
    this.#handler = undefined;
    this.#timer.stop();
    this.#idleTimer.stop();
    this.#socket.destroy();
  }

  #start({ method, hasBody, length, upgrade }: UpstreamRequest, head: string): void {
    this.#parser.expect(method);
    this.#upgrade = upgrade;
    this.#isChunked = length === undefined;
    this.#timer.isSending = hasBody;
    if (hasBody) {
      // A target that ignores this body would read it as the next request (RFC 9110 section 9.3).
      if (IGNORES_BODY.has(method)) this.#isReusable = false;
      this.#socket.cork();
    }
    this.#socket.write(head, 'latin1');
    this.#restartTimer();
    this.#handler?.onReady(this);
    // By then the part of the body that came with the headers is written, and both go out together.
    if (hasBody) process.nextTick(uncork, this.#socket);
  }

  #restartTimer(): void {
    this.#timer.hasHeaders = this.#parser.head !== undefined;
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
      if (!handler) throw malformed('bytes while no request was open');
      chunk = parser.read(bytes, mayKeep);
    } catch (error) {
      this.#fail(error as Error);
      return;
    }
    const { head, trailers } = parser;
    if (!head || this.#handler !== handler) return;
    if (head.status === 101) {
      this.#switchProtocols(handler, head, chunk);
    } else if (parser.isComplete) {
      this.#release(head);
      handler.onEnd(head, chunk, trailers);
    } else {
      this.#restartTimer();
      handler.onData(head, chunk);
    }
  };

  readonly #onEnd = (): void => {
    const handler = this.#handler;
    const { head, endsAtClose } = this.#parser;
    if (handler && head && endsAtClose) {
      this.abort();
      handler.onEnd(head, undefined, undefined);
    } else {
      this.#fail(hungUp());
    }
  };

  #switchProtocols(handler: ResponseHandler, head: Http1Head, early: Buffer | undefined): void {
    // RFC 9110 section 7.8: a server may only switch to a protocol that was offered.
    if (!this.#upgrade || head.upgrade?.toLowerCase() !== this.#upgrade) {
      this.#fail(malformed('an upgrade that was not offered'));
      return;
    }
    const socket = this.#socket.pause().off('data', this.#onBytes).off('end', this.#onEnd);
    socket.removeAllListeners('error').on('error', ignore);
    if (early) socket.unshift(early);
    this.#handler = undefined;
    this.#timer.stop();
    handler.onUpgrade(head, socket);
  }

  #release({ keepAlive }: Http1Head): void {
    const announced = Math.max(keepAlive - KEEP_ALIVE_MARGIN, keepAlive / 2);
    const idleTime = Math.min(announced, this.#owner.settings.keepAliveTimeout);
    const isSent = !this.#timer.isSending && !this.#socket.writableLength;
    const isClean = this.#isReusable && isSent && !this.#parser.isInDoubt;
    if (isClean && idleTime > 0 && this.#owner.keep(this)) {
      this.#handler = undefined;
      this.setPaused(false);
      this.#timer.suspend();
      this.#idleTimer.start(idleTime);
    } else {
      this.abort();
    }
  }

  readonly #fail = (error: UpstreamError): void => {
    const handler = this.#handler;
    this.abort();
    handler?.onError(error, this.#mayBeStale && error.code !== 'ETIMEDOUT' ? 'stale' : undefined);
  };
}

const uncork = (socket: Socket) => socket.uncork();
