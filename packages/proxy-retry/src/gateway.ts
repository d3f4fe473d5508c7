import { type HttpRequest, type HttpResponse, isClosed, type Next, toError } from '@servehttp/core';
import { now } from './alarm.ts';
import { proxyError } from './errors.ts';
import { Exchange } from './exchange.ts';
import { hopsLeft } from './request/fields.ts';
import { Outgoing } from './request/outgoing.ts';
import { answerLastHop, answerWithError } from './response/own-answers.ts';
import { Budget } from './retry/budget.ts';
import type { Settings } from './settings.ts';
import type { Target } from './targets/target.ts';
import { TargetSet } from './targets/target-set.ts';

/** The running state of one proxy: its targets, its budget and its open exchanges. */
export class Gateway {
  readonly settings: Settings;
  readonly targets: TargetSet;
  readonly budget: Budget | undefined;
  // A list with slots, because a Set that churns this fast is a burden on the garbage collector.
  readonly #open: Exchange[] = [];
  #closing: Promise<void> | undefined;
  #onIdle: (() => void) | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
    this.targets = new TargetSet(settings);
    this.budget = settings.budget && new Budget(settings.budget);
  }

  get isClosed(): boolean {
    return this.#closing !== undefined;
  }

  forward(req: HttpRequest, res: HttpResponse, next: Next, isUpgrade: boolean): void {
    if (isClosed(res)) return;
    const time = now();
    let outgoing: Outgoing;
    let target: Target | undefined;
    try {
      if (this.isClosed) throw proxyError('CLOSED');
      if (hopsLeft(req) === 0) {
        answerLastHop(req, res);
        return;
      }
      outgoing = new Outgoing(req, this.settings, isUpgrade);
      target = this.targets.pick(req, time);
      if (!target) throw proxyError('NO_TARGET');
    } catch (thrown) {
      this.refuse(toError(thrown), req, res, next);
      return;
    }
    const exchange = new Exchange(this, req, res, next, outgoing);
    exchange.slot = this.#open.push(exchange) - 1;
    this.budget?.countRequest(time);
    exchange.start(target, time);
  }

  refuse(error: Error, req: HttpRequest, res: HttpResponse, next: Next): void {
    answerWithError(error, req, res, next, this.settings.errorHandler);
  }

  remove(exchange: Exchange): void {
    const last = this.#open.pop() as Exchange;
    if (last !== exchange) {
      last.slot = exchange.slot;
      this.#open[last.slot] = last;
    }
    if (this.#open.length === 0) this.#onIdle?.();
  }

  /** A later call with a shorter timeout shortens the wait. */
  close(timeout: number): Promise<void> {
    this.#closing ??= this.#drain();
    const timer = setTimeout(() => {
      for (const exchange of [...this.#open]) exchange.fail(proxyError('CLOSED'));
    }, timeout);
    return this.#closing.finally(() => clearTimeout(timer));
  }

  async #drain(): Promise<void> {
    // Until then the targets stay as they are, for open requests may still need to fail over.
    if (this.#open.length > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    }
    await Promise.all(this.targets.all().map((target) => target.retire()));
  }
}
