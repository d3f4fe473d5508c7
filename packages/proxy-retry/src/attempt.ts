import type { Socket } from 'node:net';
import { toError } from '@servehttp/core';
import { now } from './alarm.ts';
import type { UpstreamError } from './errors.ts';
import { events } from './events.ts';
import type { Exchange } from './exchange.ts';
import { type Fields, GATEWAY_FAILURES } from './http.ts';
import { sendInterim } from './response/interim.ts';
import type { Role } from './targets/health.ts';
import type { Target } from './targets/target.ts';
import type { ResponseHead } from './transport/http1/response-head.ts';
import type { ProxyRequest } from './types.ts';
import type { Borrower, Connection } from './upstream/connection.ts';

/** A response that nobody reads yet is paused once this much of it is held. */
const MAX_HELD_BYTES = 64 * 1024;

/** One try of a request on one target. It holds what arrives until a reader takes it. */
export class Attempt implements Borrower {
  readonly target: Target;
  /** Counted from 1. */
  readonly number: number;
  head: ResponseHead | undefined;
  chunks: Buffer[] = [];
  heldBytes = 0;
  trailers: Fields | undefined;
  /** The target's end of an accepted upgrade. */
  tunnel: Socket | undefined;
  error: UpstreamError | undefined;
  isSent = false;
  isStale = false;
  isComplete = false;
  /** Told of each change after the head. It does its own pausing. */
  reader: { read(): void } | undefined;
  readonly #exchange: Exchange;
  readonly #role: Role;
  readonly #startedAt: number;
  #requestHead = '';
  #connection: Connection | undefined;
  #isOpen = true;
  #isBlamed = false;

  constructor(exchange: Exchange, target: Target, number: number, time: number) {
    this.#exchange = exchange;
    this.target = target;
    this.number = number;
    this.#startedAt = time;
    this.#role = target.health.begin();
    target.acquire();
  }

  get deadlineAt(): number {
    return this.#exchange.deadlineAt;
  }

  start(needsNewConnection: boolean): void {
    const exchange = this.#exchange;
    const { outgoing, req } = exchange;
    const { modifyRequest } = exchange.gateway.settings;
    if (!modifyRequest) {
      this.#send(undefined, needsNewConnection, this.#startedAt);
      return;
    }
    const draft = outgoing.draftFor(this.target);
    exchange.runHook(
      () => modifyRequest(draft, req),
      () => this.#isOpen && this.#send(draft, needsNewConnection, now()),
    );
  }

  take(): Buffer[] {
    const { chunks } = this;
    this.chunks = [];
    this.heldBytes = 0;
    return chunks;
  }

  /** Drops the target's body, however far it has come, for another. */
  replaceBody(body: Buffer | undefined): void {
    this.cancel();
    this.chunks = body ? [body] : [];
    this.error = this.trailers = undefined;
    this.isComplete = true;
  }

  setPaused(isPaused: boolean): void {
    this.#connection?.setPaused(isPaused);
  }

  /** Sends no more of the request's body, which another attempt may need. */
  stopUpload(): void {
    this.#exchange.upload?.detach(this.#connection);
  }

  /** Ends it, with no mark against the target. */
  cancel(): void {
    if (!this.#isOpen) return;
    this.#connection?.destroy();
    this.tunnel?.destroy();
    this.#close();
    if (!this.head) this.target.health.abandoned(this.#role);
  }

  /** A later attempt answered first. A target that is always this slow is as good as down. */
  outrun(): void {
    if (this.#isOpen && !this.head) this.target.health.failed(this.#role);
  }

  onReady(connection: Connection): void {
    const { outgoing, upload } = this.#exchange;
    this.#connection = connection;
    this.isSent = true;
    connection.start(outgoing.method, this.#requestHead, upload);
  }

  onDrain(): void {
    this.#exchange.upload?.resume(this.#connection);
  }

  onInterim(head: ResponseHead): void {
    sendInterim(this.#exchange.req, this.#exchange.res, head);
  }

  onData(head: ResponseHead, chunk: Buffer | undefined): void {
    if (chunk) {
      this.chunks.push(chunk);
      this.heldBytes += chunk.length;
    }
    const isFirst = !this.head;
    if (isFirst) this.#judge(head);
    if (this.isComplete && !this.#isBlamed) this.target.health.succeeded();
    this.#exchange.context.runInAsyncScope(this.#announce, this, isFirst);
    if (!this.reader && this.heldBytes > MAX_HELD_BYTES) this.setPaused(true);
  }

  onEnd(head: ResponseHead, chunk: Buffer | undefined, trailers: Fields | undefined): void {
    this.trailers = trailers;
    this.isComplete = true;
    this.#close();
    this.onData(head, chunk);
  }

  onUpgrade(head: ResponseHead, socket: Socket): void {
    this.#connection = undefined;
    this.tunnel = socket;
    this.isComplete = true;
    this.onData(head, undefined);
  }

  onError(error: UpstreamError, isStale: boolean): void {
    this.error = error;
    this.isStale = isStale;
    this.#close();
    // A later attempt had only what was left of the deadline.
    const isExcused = isStale || (error.option === 'deadline' && this.number > 1);
    if (isExcused) this.target.health.abandoned(this.#role);
    else this.#blame();
    this.#exchange.context.runInAsyncScope(this.#announce, this, !this.head);
  }

  /** The first news is the attempt's outcome, and any later is for its reader. */
  #announce(isFirst: boolean): void {
    if (isFirst) {
      this.#report();
      this.#exchange.onOutcome(this);
    } else {
      this.reader?.read();
    }
  }

  #send(draft: ProxyRequest | undefined, needsNewConnection: boolean, time: number): void {
    const { outgoing } = this.#exchange;
    const { target } = this;
    try {
      this.#requestHead = draft ? outgoing.headFromDraft(target, draft) : outgoing.headFor(target);
      const idle = needsNewConnection || outgoing.isUpgrade ? undefined : target.pool.take(time);
      if (idle) idle.lend(this);
      else this.#connection = target.pool.open(this, outgoing.isUpgrade);
    } catch (thrown) {
      this.#exchange.fail(toError(thrown));
    }
  }

  #judge(head: ResponseHead): void {
    this.head = head;
    if (head.status > 500 && GATEWAY_FAILURES.includes(head.status)) this.#blame();
    else this.target.health.answered(this.#role);
  }

  #blame(): void {
    if (this.#isBlamed) return;
    this.#isBlamed = true;
    this.target.counts.failures++;
    this.target.health.failed(this.#role);
  }

  #report(): void {
    if (!events.attempt.hasSubscribers) return;
    events.attempt.publish({
      req: this.#exchange.req,
      target: this.target.info,
      attempt: this.number,
      status: this.head?.status,
      error: this.error,
      duration: now() - this.#startedAt,
    });
  }

  #close(): void {
    this.stopUpload();
    this.#isOpen = false;
    this.#connection = undefined;
    this.target.release();
  }
}
