import { type HttpRequest, type HttpResponse, isClosed, onClientDisconnect } from '@servehttp/core';

type Listener = (reason: unknown) => void;

/** One reason for all: every retry ends in aborts, and a stack trace for each would be slow. */
export const OVER = /* @__PURE__ */ new DOMException('The attempt is over', 'AbortError');

/**
 * The time in which a request can be answered: until its response closes, or the attempt of an
 * earlier `retryMax` ends. All attempts share one 'close' listener, which a healthy request is spared.
 */
export class Lifetime {
  readonly #req: HttpRequest;
  readonly #res: HttpResponse;
  readonly #outer: { signal: AbortSignal } | undefined;
  #listeners: Listener[] | undefined;
  #reason: unknown;

  constructor(req: HttpRequest, res: HttpResponse, outer: { signal: AbortSignal } | undefined) {
    this.#req = req;
    this.#res = res;
    this.#outer = outer;
  }

  get isOver(): boolean {
    this.#watch();
    return this.#reason !== undefined;
  }

  /** Calls `listener` once, and at once if the time is over. */
  onEnd(listener: Listener): void {
    if (this.isOver) listener(this.#reason);
    else this.#listeners?.push(listener);
  }

  #watch(): void {
    if (this.#listeners) return;
    this.#listeners = [];
    const outer = this.#outer?.signal;
    const end = () => {
      this.#reason ??= outer?.reason ?? OVER;
      outer?.removeEventListener('abort', end);
      for (const listener of this.#listeners?.splice(0) ?? []) listener(this.#reason);
    };
    if (isClosed(this.#res) || outer?.aborted) {
      end();
    } else {
      outer?.addEventListener('abort', end);
      onClientDisconnect(this.#req, this.#res, end);
    }
  }
}
