import { NEVER, now } from '../alarm.ts';
import type { ProbeSettings } from '../settings.ts';
import type { ResponseHead } from '../transport/http1/response-head.ts';
import type { Borrower, Connection } from '../upstream/connection.ts';
import type { Target } from './target.ts';

/** Asks one target for its health, each time on a new connection, as a new client would need one. */
export class Probe implements Borrower {
  deadlineAt = NEVER;
  readonly #target: Target;
  readonly #settings: ProbeSettings;
  #timer: NodeJS.Timeout | undefined;
  #connection: Connection | undefined;
  #hasPassed = true;
  #streak = 0;

  constructor(target: Target, settings: ProbeSettings) {
    this.#target = target;
    this.#settings = settings;
    // A random start keeps many targets, and many proxies, from probing in step.
    this.#schedule(Math.random() * settings.interval);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#connection?.destroy();
    this.#connection = undefined;
  }

  onReady(connection: Connection): void {
    const { basePath, authority } = this.#target.address;
    const fields = `Host: ${authority}\r\nUser-Agent: servehttp-probe\r\nConnection: close\r\n`;
    connection.start('GET', `GET ${basePath}${this.#settings.path} HTTP/1.1\r\n${fields}\r\n`);
  }

  onData({ status }: ResponseHead): void {
    this.#conclude(status < 400);
  }

  onEnd(head: ResponseHead): void {
    this.onData(head);
  }

  onError(): void {
    this.#conclude(false);
  }

  onDrain(): void {}
  onInterim(): void {}
  onUpgrade(): void {}

  #schedule(delay: number): void {
    this.#timer = setTimeout(() => {
      this.deadlineAt = now() + this.#settings.timeout;
      try {
        this.#connection = this.#target.pool.open(this);
      } catch {
        // Node throws for some addresses, and a timer has no caller to tell.
        this.#conclude(false);
      }
    }, delay).unref();
  }

  #conclude(hasPassed: boolean): void {
    const { interval, successes, failures } = this.#settings;
    this.stop();
    this.#schedule(interval);
    this.#streak = hasPassed === this.#hasPassed ? this.#streak + 1 : 1;
    this.#hasPassed = hasPassed;
    if (this.#streak >= (hasPassed ? successes : failures)) this.#target.health.probed(hasPassed);
  }
}
