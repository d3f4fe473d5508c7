import {
  type HttpRequest,
  type HttpResponse,
  ignore,
  isClosed,
  type Next,
  now,
  Timer,
  toError,
} from '@servehttp/core';
import { proxyError } from '../errors.ts';
import type { Settings } from '../options/settings.ts';
import { hopsLeft } from '../request/forwarded-headers.ts';
import { type OutgoingRequest, toOutgoing } from '../request/outgoing.ts';
import { respondAsLastHop, respondWithError } from '../response/local-response.ts';
import type { TargetSet } from '../targets/target-set.ts';
import { ProxiedRequest, type ProxyState } from './proxied-request.ts';
import { RetryBudget } from './retry-budget.ts';

/** How long the requests that `close` has failed get to send their error responses. */
const ERROR_RESPONSE_TIMEOUT = 1000;

/** Starts the requests of one proxy, and waits for them when it closes. */
export class Dispatcher implements ProxyState {
  readonly settings: Settings;
  readonly targets: TargetSet;
  readonly budget: RetryBudget | undefined;
  // A list with slots, because a Set that churns this fast is a burden on the garbage collector.
  readonly #open: ProxiedRequest[] = [];
  #closing: Promise<void> | undefined;
  #stopWaiting = ignore;

  constructor(settings: Settings, targets: TargetSet) {
    this.settings = settings;
    this.targets = targets;
    this.budget = settings.retry.budget && new RetryBudget(settings.retry.budget);
  }

  get isClosed(): boolean {
    return this.#closing !== undefined;
  }

  /** `upgrade` is the protocol to switch to. */
  forward(req: HttpRequest, res: HttpResponse, next: Next, upgrade?: string): void {
    if (isClosed(res)) return;
    const time = now();
    let outgoing: OutgoingRequest;
    try {
      if (this.isClosed) throw proxyError('CLOSED');
      if (hopsLeft(req) === 0) {
        respondAsLastHop(req, res);
        return;
      }
      outgoing = toOutgoing(req, this.settings, upgrade);
    } catch (thrown) {
      this.refuse(toError(thrown), req, res, next);
      return;
    }
    const request = new ProxiedRequest(this, req, res, next, outgoing);
    request.slot = this.#open.push(request) - 1;
    this.budget?.countRequest(time);
    request.start(time);
  }

  refuse(error: Error, req: HttpRequest, res: HttpResponse, next: Next): void {
    respondWithError(error, req, res, next, this.settings.errorHandler);
  }

  onRequestEnd(request: ProxiedRequest): void {
    const last = this.#open.pop() as ProxiedRequest;
    if (last !== request) {
      last.slot = request.slot;
      this.#open[last.slot] = last;
    }
  }

  /** A later call with a shorter timeout shortens the wait. */
  close(timeout: number): Promise<void> {
    this.#closing ??= this.#drain();
    const timer = new Timer(() => this.#abortAll(), { ref: true }).start(timeout);
    return this.#closing.finally(() => timer.stop());
  }

  async #drain(): Promise<void> {
    // Until then the targets stay as they are, for open requests may still need to fail over.
    await new Promise<unknown>((resolve) => {
      this.#stopWaiting = () => resolve(undefined);
      Promise.all([...this.#open].map((request) => request.shutDown())).then(resolve);
    });
    await this.targets.close();
  }

  #abortAll(): void {
    for (const request of [...this.#open]) request.fail(proxyError('CLOSED'));
    setTimeout(this.#stopWaiting, ERROR_RESPONSE_TIMEOUT).unref();
  }
}
