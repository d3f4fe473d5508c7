import type { EventEmitter } from 'node:events';
import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { callHook, ignore, reportHookError } from '@servehttp/core';
import type { Framing } from './formats.ts';

/** Where a body is written. */
export interface BodyWriter extends Pick<EventEmitter, 'on'> {
  write(text: string): boolean;
  end(): unknown;
}

/** An event stream waits this long for a first item, or an early error, before it opens empty. */
const TIME_FOR_FIRST_EVENT = 250;

/** A source that never waits, and a client that keeps up, would otherwise hold the event loop. */
const ITEMS_PER_TURN = 256;

/** The value as something to stream, if it is. JSON would show a plain iterator as `{}`. */
export function sourceOf(value: unknown): AsyncIterable<unknown> | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Symbol.asyncIterator in value) return value as AsyncIterable<unknown>;
  if (!(Symbol.iterator in value && 'next' in value)) return undefined;
  return { [Symbol.asyncIterator]: () => value as AsyncIterator<unknown> };
}

/** Never awaited: a generator that is blocked takes `return` only once it has woken. */
export function release(source: AsyncIterable<unknown>, iterator?: AsyncIterator<unknown>): void {
  callHook(
    () => {
      // A stream's iterator destroys it only once it has started.
      if ('pipe' in source) (source as Partial<Readable>).destroy?.();
      return (iterator ?? source[Symbol.asyncIterator]()).return?.();
    },
    ignore,
    (error) => error.name === 'AbortError' || reportHookError('respond', 'return', error),
  );
}

interface StreamOptions {
  framing: Framing;
  heartbeat: number;
  /** Aborts when the response closes. */
  signal: AbortSignal;
  /** Sets the headers. It is called as late as possible, so that an early error gets its status. */
  begin(): BodyWriter;
}

/** Takes an item only when there is room for it, and releases the source unless it has ended. */
export function stream(source: AsyncIterable<unknown>, options: StreamOptions): Promise<void> {
  const { framing, signal } = options;
  const { open = '', separator = '', close = '' } = framing;
  const iterator = source[Symbol.asyncIterator]();
  let writer: BodyWriter | undefined;
  let onDrain: (() => void) | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isOver = false;

  function opened(): BodyWriter {
    if (!writer) {
      writer = options.begin();
      writer.on('drain', () => onDrain?.());
    }
    return writer;
  }

  async function drained(): Promise<void> {
    await new Promise<void>((resolve) => {
      onDrain = resolve;
    });
    onDrain = undefined;
  }

  async function pump(): Promise<void> {
    for (let count = 0; !isOver; count++) {
      const { done, value } = await iterator.next();
      if (isOver) return;
      if (done) {
        isOver = true;
        clearTimeout(timer);
        const rest = count === 0 ? open + close : close;
        // On Node 20, an empty last chunk makes HTTP/2 send freed memory in place of earlier ones.
        if (rest) opened().write(rest);
        opened().end();
        return;
      }
      const text = (count === 0 ? open : separator) + framing.item(value);
      if (!opened().write(text)) await drained();
      if (count % ITEMS_PER_TURN === ITEMS_PER_TURN - 1) await setImmediate();
    }
  }

  function stop(): void {
    if (isOver) return;
    isOver = true;
    clearTimeout(timer);
    release(source, iterator);
  }

  return new Promise<void>((resolve, reject) => {
    function sendHeartbeat(comment: string): void {
      timer = setTimeout(sendHeartbeat, options.heartbeat, comment).unref();
      if (!onDrain) callHook(() => opened().write(comment), ignore, reject);
    }
    if (framing.heartbeat)
      timer = setTimeout(sendHeartbeat, TIME_FOR_FIRST_EVENT, framing.heartbeat);
    signal.addEventListener('abort', () => {
      stop();
      resolve();
    });
    pump().then(resolve, reject);
  }).finally(stop);
}
