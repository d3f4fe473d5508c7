import { finished } from 'node:stream/promises';
import {
  codedError,
  eventChannel,
  type HttpRequest,
  prepareReplay,
  replayContext,
  Timer,
  toError,
} from '@servehttp/core';

const MAX_REFRESHES = 128;

/** The refresh is for all clients, so it drops what one of them asked for itself. */
const CLIENT_HEADERS = {
  'cache-control': undefined,
  'if-modified-since': undefined,
  'if-none-match': undefined,
  'if-range': undefined,
  range: undefined,
};

const refreshErrors = eventChannel<{ error: Error; req: HttpRequest }>('cache', 'refresh-error');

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

  isRefresh(req: HttpRequest): boolean {
    return replayContext(req, this) === true;
  }

  /** Does nothing if `id` is being refreshed already. Never rejects. */
  async start(id: string, req: HttpRequest): Promise<void> {
    if (this.#isClosed || this.#running.has(id) || this.#running.size >= MAX_REFRESHES) return;
    const stopper = new AbortController();
    const { signal } = stopper;
    const timer = new Timer(() => {
      stopper.abort(codedError('ERR_CACHE_REFRESH_TIMEOUT', `No response in ${this.#timeout} ms`));
    }).start(this.#timeout);
    this.#running.set(id, stopper);
    try {
      const replay = prepareReplay(req);
      const options = { owner: this, context: true, method: 'GET', headers: CLIENT_HEADERS };
      const response = await replay({ ...options, signal });
      await finished(response.resume());
      const { statusCode = 500 } = response;
      if (statusCode >= 500) throw codedError('ERR_CACHE_REFRESH_FAILED', `Status ${statusCode}`);
    } catch (thrown) {
      if (!this.#isClosed) refreshErrors.publish({ error: toError(signal.reason ?? thrown), req });
    } finally {
      timer.stop();
      this.#running.delete(id);
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const stopper of this.#running.values()) stopper.abort();
  }
}
