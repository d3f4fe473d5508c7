import { now, withTimeout } from '@servehttp/core';
import type { Argument, Driver } from '../drivers/driver.ts';
import { closed, reasonOf, timedOut, toStoreError, unavailable } from '../errors.ts';
import { damagedValues } from '../events.ts';
import type { Script } from '../script.ts';

const MAX_PENDING_CALLS = 10_000;
export const MAX_PENDING_BYTES = 64 * 2 ** 20;

export interface Closable {
  /** Waits for pending calls, then closes the store's connections. Your own `client` stays open. */
  close(): Promise<void>;
}

/** Runs scripts on Redis, each within a deadline, and fails fast while Redis cannot answer. */
export class Connection {
  readonly driver: Driver;
  readonly deadline: number;
  /** Sending the source first, not after a NOSCRIPT, keeps calls in their order. */
  readonly #sentScripts = new Set<Script>();
  #pendingCalls = 0;
  #pendingBytes = 0;
  #closing: Promise<void> | undefined;
  #onIdle: (() => void) | undefined;

  constructor(driver: Driver, deadline: number) {
    this.driver = driver;
    this.deadline = deadline;
  }

  /**
   * Admits one call of a store, which holds `bytes` and may run several scripts. It counts against
   * the caps, and `close` waits for it.
   */
  async call<Result>(work: () => Promise<Result>, bytes = 0): Promise<Result> {
    if (this.#closing) throw closed();
    if (this.#pendingCalls >= MAX_PENDING_CALLS || this.#pendingBytes + bytes > MAX_PENDING_BYTES) {
      throw unavailable('too many calls are waiting for it');
    }
    this.#pendingCalls++;
    this.#pendingBytes += bytes;
    try {
      return await work();
    } catch (thrown) {
      throw toStoreError(thrown);
    } finally {
      this.#pendingBytes -= bytes;
      if (--this.#pendingCalls === 0) this.#onIdle?.();
    }
  }

  /** Runs a script, within a `call`. Strings in the result are buffers. */
  async run<Result>(script: Script, key: string, args: Argument[] = []): Promise<Result> {
    const expiresAt = now() + this.deadline;
    const send = (name: string, code: string) =>
      this.#send(name, [code, 1, key, ...args], key, expiresAt);
    const isKnown = this.#sentScripts.has(script);
    this.#sentScripts.add(script);
    let reply: unknown;
    try {
      reply = await (isKnown ? send('evalsha', script.sha) : send('eval', script.source));
    } catch (thrown) {
      this.#sentScripts.clear();
      if (!reasonOf(thrown).startsWith('NOSCRIPT')) throw thrown;
      this.#sentScripts.add(script);
      reply = await send('eval', script.source);
    }
    const [result, ...damaged] = reply as unknown[];
    for (const name of new Set(damaged.map(String))) damagedValues.publish({ key: name });
    return result as Result;
  }

  /** Sends one command on a key, within a `call`. */
  command<Result>(name: string, key: string, args: Argument[] = []): Promise<Result> {
    return this.#send(name, [key, ...args], key, now() + this.deadline) as Promise<Result>;
  }

  /** Refuses new calls, lets pending ones finish, and closes the driver. */
  close(): Promise<void> {
    this.#closing ??= new Promise<void>((resolve) => {
      if (this.#pendingCalls === 0) resolve();
      else this.#onIdle = resolve;
    }).then(() => this.driver.close());
    return this.#closing;
  }

  #send(name: string, args: Argument[], key: string, expiresAt: number): Promise<unknown> {
    const route = this.driver.routeTo(key);
    if (route.overdue > 0) throw unavailable('an earlier call is still unanswered');
    const { reply, cancel } = route.send(name, args, key);
    return withTimeout(reply, expiresAt - now(), () => {
      cancel();
      route.overdue++;
      const onAnswer = () => route.overdue--;
      reply.then(onAnswer, onAnswer);
      throw timedOut(this.deadline);
    });
  }
}
