import type { OutgoingHttpHeader } from 'node:http';
import type { HttpResponse } from '../types.ts';

/** Notes whether the handler calls `addTrailers`, which Node offers no way to ask. */
export class TrailerWatch {
  hasTrailers = false;

  constructor(res: HttpResponse) {
    res.addTrailers = this.#onAddTrailers.bind(this, res, res.addTrailers);
  }

  #onAddTrailers(res: HttpResponse, addTrailers: HttpResponse['addTrailers'], trailers: never) {
    this.hasTrailers = true;
    addTrailers.call(res, trailers);
  }
}

/** Remembers the values of some headers, named in lower case, as they are removed. */
export class RemovedHeaders {
  readonly #res: HttpResponse;
  readonly #names: readonly string[];
  readonly #removed = new Map<string, OutgoingHttpHeader>();

  constructor(res: HttpResponse, names: readonly string[]) {
    this.#res = res;
    this.#names = names;
    res.removeHeader = this.#onRemoveHeader.bind(this, res.removeHeader);
  }

  /** Runs `read` with the removed headers back in place. */
  whileRestored(read: () => void): void {
    const res = this.#res;
    const missing = [...this.#removed].filter(([name]) => !res.hasHeader(name));
    for (const [name, value] of missing) res.setHeader(name, value);
    read();
    for (const [name] of missing) res.removeHeader(name);
  }

  #onRemoveHeader(removeHeader: HttpResponse['removeHeader'], name: string): void {
    const value = this.#res.getHeader(name);
    const key = name.toLowerCase();
    // A failure's headers are removed to make way for a retry, and say nothing of its response.
    const isKept = this.#res.statusCode < 400 && this.#names.includes(key);
    if (value !== undefined && isKept) this.#removed.set(key, value);
    removeHeader.call(this.#res, name);
  }
}
