import { damagedValues } from '../events.ts';
import type { StoreSettings } from '../options.ts';
import type { Script } from '../script.ts';
import {
  type Argument,
  borrowClient,
  type ClientSource,
  type Command,
  createCommand,
  withdraw,
} from './client.ts';
import { closed, describeFailure, timedOut, unavailable } from './errors.ts';
import { type Lane, Lanes } from './lanes.ts';
import { OwnClient } from './own-client.ts';

const MAX_PENDING_CALLS = 10_000;
export const MAX_PENDING_BYTES = 64 * 2 ** 20;

interface Call {
  readonly script: Script;
  /** What follows the script in EVAL. */
  readonly args: Argument[];
  readonly bytes: number;
  readonly timer: NodeJS.Timeout;
  sent?: { command: Command; lane: Lane };
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Runs scripts on Redis, each within a deadline, and refuses quickly while Redis cannot answer. */
export class Connection {
  readonly #source: ClientSource;
  readonly #deadline: number;
  readonly #lanes = new Lanes();
  readonly #pending = new Set<Call>();
  /** Sending the source first, not after a NOSCRIPT, keeps calls in their order. */
  readonly #sentScripts = new Set<Script>();
  #pendingBytes = 0;
  #closing: Promise<void> | undefined;
  #onIdle: (() => void) | undefined;

  constructor({ target, deadline }: StoreSettings) {
    this.#source =
      typeof target === 'string' ? new OwnClient(target, deadline) : borrowClient(target);
    this.#deadline = deadline;
  }

  /** All `keys` must be of one cluster slot. Strings in the result come as buffers. */
  run<Result>(script: Script, keys: string[], args: Argument[] = []): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#closing) throw closed();
      let bytes = 0;
      for (const arg of args) if (typeof arg !== 'number') bytes += arg.length;
      const isFull =
        this.#pending.size >= MAX_PENDING_CALLS || this.#pendingBytes + bytes > MAX_PENDING_BYTES;
      if (isFull) throw unavailable('too many calls are waiting for it');

      // After a busy spell timers run before sockets are read, so the answer may be here already.
      const timer = setTimeout(() => setImmediate(() => this.#expire(call)), this.#deadline);
      const call: Call = {
        script,
        args: [keys.length, ...keys, ...args],
        bytes,
        timer,
        resolve,
        reject,
      };
      this.#pending.add(call);
      this.#pendingBytes += bytes;
      this.#send(call, !this.#sentScripts.has(script));
    });
  }

  /** Refuses new calls, lets those under way finish, and closes a connection of our own. */
  close(): Promise<void> {
    this.#closing ??= new Promise<void>((resolve) => {
      if (this.#pending.size === 0) resolve();
      else this.#onIdle = resolve;
    }).then(() => this.#source.close());
    return this.#closing;
  }

  #send(call: Call, withSource: boolean): void {
    const { script, args } = call;
    try {
      const client = this.#source.get();
      const command = withSource
        ? createCommand(client, 'eval', [script.source, ...args])
        : createCommand(client, 'evalsha', [script.sha, ...args]);
      const lane = this.#lanes.of(client, command);
      if (lane.overdue > 0) throw new Error('an earlier call is still unanswered');
      call.sent = { command, lane };
      command.promise.then(
        (reply) => this.#answer(call, reply as unknown[]),
        (error) => this.#handleRefusal(call, error),
      );
      client.sendCommand(command);
      this.#sentScripts.add(script);
    } catch (thrown) {
      this.#fail(call, thrown);
    }
  }

  #answer(call: Call, reply: unknown[]): void {
    if (!this.#finish(call)) return;
    for (const key of new Set(reply.slice(1).map(String))) damagedValues.publish({ key });
    call.resolve(reply[0]);
  }

  #handleRefusal(call: Call, error: Error): void {
    this.#sentScripts.clear();
    if (this.#pending.has(call) && error.message.startsWith('NOSCRIPT')) this.#send(call, true);
    else this.#fail(call, error);
  }

  #fail(call: Call, thrown: unknown): void {
    if (this.#finish(call)) call.reject(describeFailure(thrown, this.#source.failure));
  }

  #expire(call: Call): void {
    if (!call.sent || !this.#finish(call)) return;
    const { command, lane } = call.sent;
    withdraw(command);
    // What the command's promise still holds of the call must not be its body.
    call.args.length = 0;
    lane.overdue++;
    const release = () => lane.overdue--;
    command.promise.then(release, release);
    call.reject(timedOut(this.#deadline));
  }

  /** Gives `false` if the call has had its outcome already. */
  #finish(call: Call): boolean {
    if (!this.#pending.delete(call)) return false;
    clearTimeout(call.timer);
    this.#pendingBytes -= call.bytes;
    if (this.#pending.size === 0) this.#onIdle?.();
    return true;
  }
}

export interface Closable {
  /** Lets the calls under way finish, then closes the connection, unless it is your `client`. */
  close(): Promise<void>;
}
