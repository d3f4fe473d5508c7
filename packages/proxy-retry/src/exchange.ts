import { AsyncResource } from 'node:async_hooks';
import {
  callHook,
  type HttpRequest,
  type HttpResponse,
  isClosed,
  type Next,
  onClientDisconnect,
  toError,
} from '@servehttp/core';
import { Alarm, now } from './alarm.ts';
import { Attempt } from './attempt.ts';
import { gatewayError, proxyError, timedOut } from './errors.ts';
import { events } from './events.ts';
import type { Gateway } from './gateway.ts';
import { isSafeMethod } from './http.ts';
import type { Outgoing } from './request/outgoing.ts';
import { Upload, type UploadListener } from './request/upload.ts';
import { deliver } from './response/deliver.ts';
import { Retrier } from './retry/retrier.ts';
import type { Target } from './targets/target.ts';
import type { FailedAttempt } from './types.ts';

/** One client's request, from its first attempt until it has been answered or given up. */
export class Exchange implements UploadListener {
  readonly gateway: Gateway;
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly outgoing: Outgoing;
  readonly upload: Upload | undefined;
  readonly attempts: Attempt[] = [];
  /** A connection's events come in the async context of whichever request opened it. */
  readonly context = new AsyncResource('ProxyExchange');
  deadlineAt = 0;
  /** Its place among the gateway's open exchanges. */
  slot = 0;
  readonly #next: Next;
  #state: 'trying' | 'answering' | 'over' = 'trying';
  /** Attempts with no verdict yet: one, two during a hedge, or none during a backoff. */
  #undecided = 0;
  /** The latest response that was passed over, for the client if nothing better comes. */
  #fallback: Attempt | undefined;
  #hedge: Attempt | undefined;
  #retrier: Retrier | undefined;
  #retryTimer: NodeJS.Timeout | undefined;
  #hedgeTimer: NodeJS.Timeout | undefined;
  #hookAlarms: Alarm[] | undefined;

  constructor(
    gateway: Gateway,
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
    outgoing: Outgoing,
  ) {
    this.gateway = gateway;
    this.req = req;
    this.res = res;
    this.#next = next;
    this.outgoing = outgoing;
    if (!outgoing.hasBody) return;
    const { retry, maxBodySize } = gateway.settings;
    const mayRepeat = retry.count !== 0 && (retry.filter || retry.methods.has(outgoing.method));
    this.upload = new Upload(req, outgoing, mayRepeat ? maxBodySize : 0, this);
  }

  get isOver(): boolean {
    return this.#state === 'over';
  }

  start(target: Target, time: number): void {
    const { hedgeDelay, timeouts } = this.gateway.settings;
    const { method, hasBody, isUpgrade } = this.outgoing;
    this.deadlineAt = time + timeouts.deadline;
    onClientDisconnect(this.req, this.res, this.end);
    this.upload?.watch();
    if (this.isOver) return;
    if (hedgeDelay !== undefined && isSafeMethod(method) && !hasBody && !isUpgrade) {
      this.#hedgeTimer = setTimeout(() => this.#startHedge(), hedgeDelay);
    }
    this.#add(target, time).start(false);
  }

  /** Lets go of everything. An attempt that is still open is cancelled. */
  readonly end = (): void => {
    if (this.isOver) return;
    this.#state = 'over';
    this.#stopTrying(undefined);
    if (this.#hookAlarms) for (const alarm of this.#hookAlarms) alarm.stop();
    this.upload?.discard();
    this.gateway.remove(this);
  };

  fail(error: Error): void {
    if (this.isOver) return;
    this.end();
    if (!isClosed(this.res)) this.gateway.refuse(error, this.req, this.res, this.#next);
  }

  /** Runs a user's hook. The deadline holds while it is awaited, and its outcome comes in time or never. */
  runHook<Value>(
    hook: () => Value | PromiseLike<Value>,
    onValue: (value: Value) => void,
    onError = (error: Error) => this.fail(error),
  ): void {
    let isSettled = false;
    let alarm: Alarm | undefined;
    const conclude =
      <Outcome>(proceed: (outcome: Outcome) => void) =>
      (outcome: Outcome) => {
        isSettled = true;
        alarm?.stop();
        if (!this.isOver) proceed(outcome);
      };
    callHook(hook, conclude(onValue), conclude(onError));
    if (isSettled || this.isOver) return;
    alarm = new Alarm(() => this.fail(gatewayError(timedOut('deadline'))));
    alarm.set(this.deadlineAt);
    this.#hookAlarms = [...(this.#hookAlarms ?? []), alarm];
  }

  onUploadProgress(): void {
    this.deadlineAt = now() + this.gateway.settings.timeouts.deadline;
  }

  /** An attempt has a head, or has failed without one. */
  onOutcome(attempt: Attempt): void {
    if (this.#state !== 'trying') return;
    if (attempt.head && attempt.head.status < 400) {
      this.#accept(attempt);
      return;
    }
    this.#retrier ??= new Retrier(this);
    const retrier = this.#retrier;
    const failure = retrier.describe(attempt);
    const onVerdict = (isWanted: boolean) => this.#onVerdict(attempt, failure, isWanted);
    if (this.#undecided > 1 || retrier.isPossibleAfter(attempt)) retrier.judge(failure, onVerdict);
    else onVerdict(false);
  }

  #onVerdict(attempt: Attempt, failure: FailedAttempt, isWanted: boolean): void {
    if (this.#state !== 'trying') return;
    if (attempt.head && !isWanted) {
      this.#accept(attempt);
      return;
    }
    if (attempt.head) {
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
    if (retry.delay === 0) this.#retry(attempt, retry.sameTarget);
    else this.#retryTimer = setTimeout(() => this.#retry(attempt, undefined), retry.delay);
  }

  #retry(failed: Attempt, sameTarget: Target | undefined): void {
    try {
      const target = sameTarget ?? this.#retrier?.nextTarget();
      if (target) this.#add(target, now()).start(target === sameTarget);
      else this.#giveUp(failed);
    } catch (thrown) {
      this.fail(toError(thrown));
    }
  }

  #startHedge(): void {
    if (this.#undecided === 0) {
      this.#hedgeTimer?.refresh();
      return;
    }
    this.#retrier ??= new Retrier(this);
    const target = this.#retrier.hedgeTarget();
    if (!target) return;
    this.#hedge = this.#add(target, now());
    events.hedge.publish({ req: this.req, target: target.info });
    this.#hedge.start(false);
  }

  #add(target: Target, time: number): Attempt {
    const attempt = new Attempt(this, target, this.attempts.length + 1, time);
    this.attempts.push(attempt);
    this.#undecided++;
    return attempt;
  }

  #giveUp({ error, isSent }: Attempt): void {
    const fallback = this.#fallback;
    if (fallback && !fallback.error) this.#accept(fallback);
    else this.fail(error ? gatewayError(error, isSent) : proxyError('NO_TARGET'));
  }

  #accept(winner: Attempt): void {
    this.#state = 'answering';
    if (winner === this.#hedge) this.attempts[winner.number - 2]?.outrun();
    this.#stopTrying(winner);
    deliver(this, winner);
  }

  #stopTrying(winner: Attempt | undefined): void {
    clearTimeout(this.#retryTimer);
    clearTimeout(this.#hedgeTimer);
    for (const attempt of this.attempts) if (attempt !== winner) attempt.cancel();
  }
}
