import { AsyncResource } from 'node:async_hooks';
import {
  callHook,
  type HttpRequest,
  type HttpResponse,
  isClosed,
  NEVER,
  type Next,
  now,
  onClientDisconnect,
  Timer,
  toError,
} from '@servehttp/core';
import { gatewayError, proxyError, timedOut } from '../errors.ts';
import { events } from '../events.ts';
import { isSafeMethod } from '../http.ts';
import type { Settings } from '../options/settings.ts';
import type { OutgoingRequest } from '../request/outgoing.ts';
import { Upload, type UploadOwner } from '../request/upload.ts';
import { deliver } from '../response/deliver.ts';
import type { Waiter } from '../targets/queue.ts';
import type { Target } from '../targets/target.ts';
import type { TargetSet } from '../targets/target-set.ts';
import type { UpstreamResponse } from '../transport/transport.ts';
import type { FailedAttempt } from '../types.ts';
import { Retrier } from './retrier.ts';
import type { RetryBudget } from './retry-budget.ts';
import { type AttemptOwner, TargetAttempt } from './target-attempt.ts';

/** What the requests of one proxy share. */
export interface ProxyState {
  readonly settings: Settings;
  readonly targets: TargetSet;
  readonly budget: RetryBudget | undefined;
  refuse(error: Error, req: HttpRequest, res: HttpResponse, next: Next): void;
  onRequestEnd(request: ProxiedRequest): void;
}

/** Requests that come before the first DNS answer. The lookup has a timeout of its own. */
const DNS_QUEUE = { size: 10_000, timeout: NEVER };

/** One client's request, from its first attempt until it has been answered or given up. */
export class ProxiedRequest implements AttemptOwner, UploadOwner, Waiter {
  readonly settings: Settings;
  readonly targets: TargetSet;
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly outgoing: OutgoingRequest;
  readonly upload: Upload | undefined;
  readonly attempts: TargetAttempt[] = [];
  /** A connection's events come in the async context of whichever request opened it. */
  readonly asyncContext = new AsyncResource('ProxiedRequest');
  deadline = 0;
  /** Its place among the proxy's open requests. */
  slot = 0;
  hasQueued = false;
  readonly #proxy: ProxyState;
  readonly #next: Next;
  #state: 'trying' | 'answering' | 'over' = 'trying';
  /** Attempts with no retry decision yet: one, two during a hedge, or none during a backoff. */
  #undecided = 0;
  /** The latest response that was passed over, for the client if nothing better comes. */
  #fallback: TargetAttempt | undefined;
  /** The target that its sticky cookie names. */
  #pinned: Target | undefined;
  #awaitsDns = false;
  #isShuttingDown = false;
  #onShutdown: (() => void) | undefined;
  #retrier: Retrier | undefined;
  #retryTimer: NodeJS.Timeout | undefined;
  #hedgeTimer: NodeJS.Timeout | undefined;
  #hookTimer: Timer | undefined;
  #pendingHooks = 0;

  constructor(
    proxy: ProxyState,
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
    outgoing: OutgoingRequest,
  ) {
    this.#proxy = proxy;
    this.settings = proxy.settings;
    this.targets = proxy.targets;
    this.req = req;
    this.res = res;
    this.#next = next;
    this.outgoing = outgoing;
    if (outgoing.hasBody) this.upload = new Upload(this);
  }

  get isOver(): boolean {
    return this.#state === 'over';
  }

  start(time: number): void {
    this.deadline = time + this.settings.connections.deadline;
    onClientDisconnect(this.req, this.res, this.end);
    this.upload?.watch();
    if (!this.isOver && !this.#attempt(time)) this.#enqueue(time);
  }

  tryAttempt(time: number): boolean {
    return this.asyncContext.runInAsyncScope(this.#attempt, this, time);
  }

  onQueueTimeout(): void {
    const failed = this.attempts.at(-1);
    if (failed) this.#giveUp(failed);
    else this.fail(proxyError(this.#awaitsDns ? 'NO_TARGET' : 'OVERLOADED'));
  }

  /** Adds the sticky cookie, unless the client already has the right one. */
  pin(target: Target, { headers }: UpstreamResponse): void {
    const { cookie } = this.targets;
    if (cookie && target !== this.#pinned) headers.push('Set-Cookie', cookie.headerFor(target));
  }

  readonly end = (): void => {
    if (this.isOver) return;
    this.#state = 'over';
    this.#stopTrying(undefined);
    if (this.hasQueued) this.targets.queue.remove(this);
    this.#hookTimer?.stop();
    this.upload?.discard();
    this.#proxy.onRequestEnd(this);
  };

  fail(error: Error): void {
    if (this.isOver) return;
    this.end();
    if (!isClosed(this.res)) this.#proxy.refuse(error, this.req, this.res, this.#next);
  }

  runHook<Value>(
    hook: () => Value | PromiseLike<Value>,
    onValue: (value: Value) => void,
    onError = (error: Error) => this.fail(error),
  ): void {
    const guard =
      <Outcome>(proceed: (outcome: Outcome) => void) =>
      (outcome: Outcome) => {
        if (--this.#pendingHooks === 0) this.#hookTimer?.stop();
        if (!this.isOver) proceed(outcome);
      };
    this.#pendingHooks++;
    callHook(hook, guard(onValue), guard(onError));
    if (this.#pendingHooks === 0 || this.isOver) return;
    this.#hookTimer ??= new Timer(() => this.fail(gatewayError(timedOut('deadline'))));
    this.#hookTimer.setDeadline(this.deadline);
  }

  /** The proxy is closing. Resolves when the client has its whole response, or has left. */
  shutDown(): Promise<void> {
    // The server then has no idle connection to wait for.
    if ('shouldKeepAlive' in this.res) this.res.shouldKeepAlive = false;
    this.#isShuttingDown = true;
    this.#onShutdown?.();
    return new Promise((resolve) => onClientDisconnect(this.req, this.res, resolve));
  }

  onShutdown(listener: () => void): void {
    this.#onShutdown = listener;
    if (this.#isShuttingDown) listener();
  }

  onUploadProgress(): void {
    this.deadline = now() + this.settings.connections.deadline;
  }

  onOutcome(attempt: TargetAttempt): void {
    if (this.#state !== 'trying') return;
    if (attempt.response && attempt.response.status < 400) {
      this.#accept(attempt);
      return;
    }
    this.#retrier ??= new Retrier(this, this.#proxy.budget);
    const retrier = this.#retrier;
    const failure = retrier.describe(attempt);
    const onDecision = (isWanted: boolean) => this.#onDecision(attempt, failure, isWanted);
    if (this.#undecided > 1 || retrier.isPossibleAfter(attempt))
      retrier.shouldRetry(failure, onDecision);
    else onDecision(false);
  }

  #onDecision(attempt: TargetAttempt, failure: FailedAttempt, isWanted: boolean): void {
    if (this.#state !== 'trying') return;
    if (attempt.response && !isWanted) {
      this.#accept(attempt);
      return;
    }
    if (attempt.response) {
      this.#fallback?.cancel();
      this.#fallback = attempt;
    }
    if (--this.#undecided > 0) return;
    const retry = isWanted ? this.#retrier?.plan(attempt, failure) : undefined;
    if (this.isOver) return;
    if (!retry) {
      this.#giveUp(attempt);
      return;
    }
    attempt.stopUpload();
    if (retry.delay === 0) this.#retry(retry.sameTarget);
    else this.#retryTimer = setTimeout(() => this.#retry(undefined), retry.delay);
  }

  #retry(sameTarget: Target | undefined): void {
    const time = now();
    if (sameTarget?.hasRoom && this.targets.has(sameTarget)) {
      this.#add(sameTarget, time).start(true);
    } else if (!this.#attempt(time)) {
      this.#enqueue(time);
    }
  }

  /** Starts the next attempt or ends the request. Returns `false` if it has to wait for a target. */
  #attempt(time: number): boolean {
    const failed = this.attempts.at(-1);
    try {
      const target = failed ? this.#retrier?.nextTarget(time) : this.#firstTarget(time);
      this.#awaitsDns = !target && this.targets.isDiscovering;
      if (target ? !target.hasRoom : this.#awaitsDns) return false;
      if (target && !failed) this.#scheduleHedge();
      if (target) this.#add(target, time).start(false);
      else if (failed) this.#giveUp(failed);
      else this.fail(proxyError('NO_TARGET'));
    } catch (thrown) {
      this.fail(toError(thrown));
    }
    return true;
  }

  #firstTarget(time: number): Target | undefined {
    const { req, targets } = this;
    this.#pinned = targets.cookie?.targetOf(req);
    // The cookie may name a target that DNS is about to find.
    if (!this.#pinned && targets.cookie?.valuesIn(req).length && targets.isDiscovering) {
      return undefined;
    }
    return targets.pick(req, time, targets.logins.targetOf(req) ?? this.#pinned);
  }

  #enqueue(time: number): void {
    const { queue } = this.targets;
    const { size, timeout } = this.#awaitsDns ? DNS_QUEUE : this.settings.queue;
    // With a response to fall back on, do not wait: that response may itself hold the slot.
    if (queue.size >= size || this.#fallback) {
      this.onQueueTimeout();
      return;
    }
    this.hasQueued = true;
    queue.add(this, Math.min(time + timeout, this.deadline));
  }

  #scheduleHedge(): void {
    const { hedgeDelay } = this.settings.retry;
    const { method, hasBody, upgrade } = this.outgoing;
    if (hedgeDelay !== undefined && isSafeMethod(method) && !hasBody && !upgrade) {
      this.#hedgeTimer = setTimeout(() => this.#startHedge(), hedgeDelay);
    }
  }

  #startHedge(): void {
    // Only its own target knows a pinned client's session.
    if (this.#pinned || this.targets.logins.targetOf(this.req)) return;
    if (this.#undecided === 0) {
      this.#hedgeTimer?.refresh();
      return;
    }
    this.#retrier ??= new Retrier(this, this.#proxy.budget);
    const target = this.#retrier.hedgeTarget();
    if (!target) return;
    const hedge = this.#add(target, now());
    hedge.isHedge = true;
    events.hedge.publish({ req: this.req, target: target.info });
    hedge.start(false);
  }

  #add(target: Target, time: number): TargetAttempt {
    const attempt = new TargetAttempt(this, target, this.attempts.length + 1, time);
    this.attempts.push(attempt);
    this.#undecided++;
    return attempt;
  }

  #giveUp({ error, isSent }: TargetAttempt): void {
    const fallback = this.#fallback;
    if (fallback && !fallback.error) this.#accept(fallback);
    else this.fail(error ? gatewayError(error, isSent) : proxyError('NO_TARGET'));
  }

  #accept(winner: TargetAttempt): void {
    this.#state = 'answering';
    if (winner.isHedge) this.attempts[winner.number - 2]?.loseToHedge();
    this.#stopTrying(winner);
    this.upload?.stopRecording();
    deliver(this, winner, winner.response as UpstreamResponse);
  }

  #stopTrying(winner: TargetAttempt | undefined): void {
    clearTimeout(this.#retryTimer);
    clearTimeout(this.#hedgeTimer);
    for (const attempt of this.attempts) if (attempt !== winner) attempt.cancel();
  }
}
