import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type CapturedResponse,
  codedError,
  discardBody,
  eventChannel,
  type HttpRequest,
  prepareReplay,
  replayContext,
  Timer,
  toError,
} from '@servehttp/core';
import type { FillResult } from './pending-fills.ts';

const MAX_REFRESHES = 128;

/** The refresh is for all clients, so it drops what one of them asked for itself. */
const CLIENT_HEADERS = {
  'cache-control': undefined,
  'if-modified-since': undefined,
  'if-none-match': undefined,
  'if-range': undefined,
  range: undefined,
};

/** Ranges can be cut only from an uncompressed body. */
const RANGE_CLIENT_HEADERS = { ...CLIENT_HEADERS, 'accept-encoding': 'identity' };

interface RefreshEvent {
  req: HttpRequest;
  /** A subscriber to `refresh-start` may set this, to run the refresh in its own async context. */
  wrap: (<Result>(run: () => Result) => Result) | undefined;
  status?: number | undefined;
  error?: Error | undefined;
}

const refreshStarts = eventChannel<RefreshEvent>('cache', 'refresh-start');
const refreshEnds = eventChannel<RefreshEvent>('cache', 'refresh-end');
const refreshErrors = eventChannel<{ error: Error; req: HttpRequest }>('cache', 'refresh-error');

/** Travels with the replayed request, whose fill reports its result here. */
interface Refresh {
  result: FillResult | Promise<FillResult>;
}

/**
 * Refreshes stale responses in the background (RFC 5861 section 3), by sending the request through
 * the server again. The cache stores that response on its way out, as it does any other, so what
 * earlier middleware adds is never taken for the handler's.
 */
export class Refresher {
  readonly #timeout: number;
  readonly #running = new Map<string, AbortController>();
  #isClosed = false;

  constructor(timeout: number) {
    this.#timeout = timeout;
  }

  /** Returns `undefined` for a request that is not one of this cache's refreshes. */
  refreshOf(req: HttpRequest): Refresh | undefined {
    return replayContext<Refresh>(req, this);
  }

  /** Does nothing if `id` is being refreshed already. Never rejects. */
  async start(id: string, req: HttpRequest): Promise<FillResult> {
    const refresh: Refresh = { result: 'abandoned' };
    const isFull = this.#running.size >= MAX_REFRESHES;
    if (this.#isClosed || isFull || this.#running.has(id)) return refresh.result;
    const stopper = new AbortController();
    const { signal } = stopper;
    const timer = new Timer(() => {
      const message = `A background refresh did not finish within ${this.#timeout} ms`;
      stopper.abort(codedError('ERR_CACHE_REFRESH_TIMEOUT', message));
    }).start(this.#timeout);
    this.#running.set(id, stopper);
    const event: RefreshEvent = { req, wrap: undefined };
    refreshStarts.publish(event);
    try {
      const headers = req.headers.range === undefined ? CLIENT_HEADERS : RANGE_CLIENT_HEADERS;
      const options = { owner: this, context: refresh, method: 'GET', headers };
      const replayer = prepareReplay(req);
      // The client is answered first, or it would wait for whatever the handler does synchronously.
      await nextTurn();
      const onResponse = (response: CapturedResponse) => {
        event.status = response.status;
        return discardBody(response);
      };
      const replay = () => replayer({ ...options, signal }, onResponse);
      const { statusCode: status } = await (event.wrap ? event.wrap(replay) : replay());
      if (status >= 500) {
        throw codedError('ERR_CACHE_REFRESH_FAILED', `A background refresh got status ${status}`);
      }
    } catch (thrown) {
      event.error = toError(signal.reason ?? thrown);
      if (!this.#isClosed) refreshErrors.publish({ error: event.error, req });
    }
    timer.stop();
    this.#running.delete(id);
    refreshEnds.publish(event);
    return refresh.result;
  }

  close(): void {
    this.#isClosed = true;
    for (const stopper of this.#running.values()) stopper.abort();
  }
}
