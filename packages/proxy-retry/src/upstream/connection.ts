import type { Socket } from 'node:net';
import { ignore } from '@servehttp/core';
import { Alarm, NEVER, now } from '../alarm.ts';
import { hungUp, malformed, timedOut, type UpstreamError } from '../errors.ts';
import type { Fields } from '../http.ts';
import type { ResponseHead } from '../transport/http1/response-head.ts';
import { ResponseParser } from '../transport/http1/response-parser.ts';
import type { Pool } from './pool.ts';

/** Who has a connection for one request. After `onEnd`, `onUpgrade` or `onError` it is not theirs. */
export interface Borrower {
  /** When to stop waiting for a connection or a head, whatever the timeouts allow. */
  readonly deadlineAt: number;
  /** Nothing has been sent yet. Call `start`. */
  onReady(connection: Connection): void;
  onDrain(): void;
  onInterim(head: ResponseHead): void;
  /** The head has come, with some of the body or none, and more will follow. */
  onData(head: ResponseHead, chunk: Buffer | undefined): void;
  onEnd(head: ResponseHead, chunk: Buffer | undefined, trailers: Fields | undefined): void;
  onUpgrade(head: ResponseHead, socket: Socket): void;
  /** `isStale`: it had been used before, and was closed without a byte of this answer. */
  onError(error: UpstreamError, isStale: boolean): void;
}

/** A target's announced idle time is cut by this, so that it is never the first to close. */
const KEEP_ALIVE_MARGIN = 1000;

const IGNORES_BODY: ReadonlySet<string> = new Set(['GET', 'HEAD', 'DELETE', 'OPTIONS', 'TRACE']);

/** One HTTP/1.1 connection to a target, which carries one request at a time. */
export class Connection {
  readonly #pool: Pool;
  readonly #socket: Socket;
  readonly #isUpgrade: boolean;
  readonly #parser = new ResponseParser((head) => this.#borrower?.onInterim(head));
  readonly #alarm = new Alarm(() => this.#fail(timedOut(this.#awaited)));
  #borrower: Borrower | undefined;
  #awaited = 'connectTimeout';
  #isConnected = false;
  #isSending = false;
  #isPaused = false;
  #isReusable = true;
  /** Used before, and silent since it was lent. */
  #mayBeStale = false;

  constructor(pool: Pool, borrower: Borrower, isUpgrade: boolean) {
    this.#pool = pool;
    this.#borrower = borrower;
    this.#isUpgrade = isUpgrade;
    this.#socket = pool.dialer.dial(isUpgrade, this.#onConnect, this.#onBytes);
    this.#socket
      .on('drain', this.#onDrain)
      .on('end', this.#onEnd)
      .on('error', (error) => this.#fail(error));
    this.#watch();
  }

  /** Whether it has been idle too long, though a busy event loop has kept its alarm from ringing. */
  isExpired(time: number): boolean {
    return time >= this.#alarm.dueAt;
  }

  lend(borrower: Borrower): void {
    this.#borrower = borrower;
    this.#mayBeStale = true;
    borrower.onReady(this);
  }

  /** Sends a request. A `body` sends itself with `write`, and then calls `finish`. */
  start(method: string, head: string, body?: { sendTo(connection: Connection): void }): void {
    this.#parser.expect(method);
    this.#isSending = body !== undefined;
    if (body) this.#socket.cork();
    this.#socket.write(head, 'latin1');
    this.#watch();
    if (!body) return;
    // A target that ignores this body would read it as the next request (RFC 9110 section 9.3).
    if (IGNORES_BODY.has(method)) this.#isReusable = false;
    body.sendTo(this);
    // By then the part of the body that came with the head has been written, and both go as one.
    process.nextTick(uncork, this.#socket);
  }

  /** Gives `false` if the borrower should wait for `onDrain`. */
  write(bytes: Buffer, isChunked: boolean): boolean {
    const socket = this.#socket;
    if (isChunked) {
      socket.cork();
      socket.write(`${bytes.length.toString(16)}\r\n`, 'latin1');
      socket.write(bytes);
      socket.write('\r\n', 'latin1');
      socket.uncork();
    } else {
      socket.write(bytes);
    }
    this.#watch();
    return !socket.writableNeedDrain;
  }

  finish(lastBytes: string | undefined): void {
    if (lastBytes) this.#socket.write(lastBytes, 'latin1');
    this.#isSending = false;
    this.#watch();
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.#isPaused) return;
    this.#isPaused = isPaused;
    if (isPaused) this.#socket.pause();
    else this.#socket.resume();
    this.#watch();
  }

  /** Its borrower hears no more. */
  destroy(): void {
    if (!this.#borrower) this.#pool.forget(this);
    this.#borrower = undefined;
    this.#alarm.stop();
    this.#socket.destroy();
  }

  /** Times whatever the target owes now. While the client is the slow one, it owes nothing. */
  #watch(): void {
    if (!this.#isConnected) this.#await('connectTimeout');
    else if (this.#isPaused) this.#alarm.set(NEVER);
    else if (this.#parser.head) this.#await('idleTimeout', NEVER);
    else if (this.#socket.writableNeedDrain) this.#await('idleTimeout');
    else if (this.#isSending) this.#alarm.set(NEVER);
    else this.#await('headersTimeout');
  }

  #await(
    option: 'connectTimeout' | 'headersTimeout' | 'idleTimeout',
    deadlineAt = this.#borrower?.deadlineAt ?? NEVER,
  ): void {
    const dueAt = now() + this.#pool.timeouts[option];
    this.#awaited = deadlineAt < dueAt ? 'deadline' : option;
    this.#alarm.set(Math.min(deadlineAt, dueAt));
  }

  readonly #onConnect = (): void => {
    this.#isConnected = true;
    this.#borrower?.onReady(this);
  };

  readonly #onDrain = (): void => {
    if (!this.#borrower) return;
    this.#watch();
    this.#borrower.onDrain();
  };

  readonly #onBytes = (bytes: Buffer, mayKeep?: boolean): void => {
    const borrower = this.#borrower;
    const parser = this.#parser;
    this.#mayBeStale = false;
    let chunk: Buffer | undefined;
    try {
      if (!borrower) throw malformed('bytes that nobody asked for');
      chunk = parser.read(bytes, mayKeep);
    } catch (error) {
      this.#fail(error as Error);
      return;
    }
    const { head, trailers } = parser;
    if (!head || this.#borrower !== borrower) return;
    if (head.status === 101) {
      this.#upgrade(borrower, head, chunk);
    } else if (parser.isComplete) {
      this.#release(head);
      borrower.onEnd(head, chunk, trailers);
    } else {
      this.#watch();
      borrower.onData(head, chunk);
    }
  };

  readonly #onEnd = (): void => {
    const borrower = this.#borrower;
    const { head, endsAtClose } = this.#parser;
    if (borrower && head && endsAtClose) {
      this.destroy();
      borrower.onEnd(head, undefined, undefined);
    } else {
      this.#fail(hungUp());
    }
  };

  #upgrade(borrower: Borrower, head: ResponseHead, early: Buffer | undefined): void {
    // RFC 9110 section 7.8: a server may only switch to a protocol that was offered.
    if (!this.#isUpgrade || head.upgrade?.toLowerCase() !== 'websocket') {
      this.#fail(malformed('an upgrade that was not offered'));
      return;
    }
    const socket = this.#socket.pause().off('data', this.#onBytes).off('end', this.#onEnd);
    socket.removeAllListeners('error').on('error', ignore);
    if (early) socket.unshift(early);
    this.#borrower = undefined;
    this.#alarm.stop();
    borrower.onUpgrade(head, socket);
  }

  #release({ keepAlive }: ResponseHead): void {
    const announced = Math.max(keepAlive - KEEP_ALIVE_MARGIN, keepAlive / 2);
    const idleTime = Math.min(announced, this.#pool.timeouts.keepAliveTimeout);
    const isSettled = !this.#isSending && !this.#parser.isInDoubt && !this.#socket.writableLength;
    const isFit = this.#isReusable && !this.#isUpgrade && isSettled && idleTime > 0;
    if (isFit && this.#pool.keep(this)) {
      this.setPaused(false);
      this.#borrower = undefined;
      this.#alarm.set(now() + idleTime);
    } else {
      this.destroy();
    }
  }

  #fail(error: UpstreamError): void {
    const borrower = this.#borrower;
    this.destroy();
    borrower?.onError(error, this.#mayBeStale && error.code !== 'ETIMEDOUT');
  }
}

const uncork = (socket: Socket) => socket.uncork();
