import { validateHeaderName } from 'node:http';
import { withoutHeaders } from '@servehttp/core';
import { type AttemptStart, events } from '../events.ts';
import { toRawHeaders } from '../http.ts';
import type { Address } from '../options/targets.ts';
import type { UpstreamRequest, UpstreamResponse } from '../transport/transport.ts';

/** The `attempt-start` and `attempt-end` events of one attempt, for tracing. */
export class AttemptTrace {
  readonly #message: AttemptStart;
  #hasEnded = false;

  static get isWanted(): boolean {
    return events.attemptStart.hasSubscribers || events.attemptEnd.hasSubscribers;
  }

  constructor(
    attempt: Pick<AttemptStart, 'req' | 'target' | 'attempt' | 'isHedge'>,
    { tls, authority }: Address,
    { method, path }: UpstreamRequest,
  ) {
    const url = `${tls ? 'https' : 'http'}://${authority}${path === '*' ? '' : path}`;
    this.#message = { ...attempt, method, url, headers: {}, wrap: undefined };
  }

  /** Runs `send` as the subscribers ask, after adding their headers to `request`. */
  start(request: UpstreamRequest, send: () => void): void {
    events.attemptStart.publish(this.#message);
    const { headers, wrap } = this.#message;
    const names = Object.keys(headers).map((name) => name.toLowerCase());
    for (const name of names) validateHeaderName(name);
    const kept = withoutHeaders(request.headers, (name) => names.includes(name));
    const added = withoutHeaders(toRawHeaders(headers), (name) => name === 'host');
    request.headers = [...kept, ...added];
    if (wrap) wrap(send);
    else send();
  }

  /** Only the first call counts. */
  end(response: UpstreamResponse | undefined, error: Error | undefined, isCancelled = false): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const outcome = {
      status: response?.status,
      httpVersion: response?.httpVersion,
      error,
      isCancelled,
    };
    events.attemptEnd.publish(Object.assign(this.#message, outcome));
  }
}
