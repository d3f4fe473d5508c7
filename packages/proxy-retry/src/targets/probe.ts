import { NEVER, now, withJitter } from '@servehttp/core';
import { withCredentials } from '../http.ts';
import type { ProbeSettings } from '../options/health.ts';
import type { Address } from '../options/targets.ts';
import type {
  ResponseHandler,
  Transport,
  UpstreamResponse,
  UpstreamStream,
} from '../transport/transport.ts';
import type { Health } from './health.ts';

interface Probed {
  readonly address: Address;
  readonly transport: Transport;
  readonly health: Health;
}

/** Asks one target for its health, each time on a new connection, as a new client would need one. */
export class Probe implements ResponseHandler {
  deadline = NEVER;
  readonly #target: Probed;
  readonly #settings: ProbeSettings;
  #timer: NodeJS.Timeout | undefined;
  #stream: UpstreamStream | undefined;
  #hasPassed = true;
  #streak = 0;

  constructor(target: Probed, settings: ProbeSettings) {
    this.#target = target;
    this.#settings = settings;
    // A random start keeps many targets, and many proxies, from probing in step.
    this.#schedule(withJitter(settings.interval));
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#stream?.abort();
    this.#stream = undefined;
  }

  onData({ status }: UpstreamResponse): void {
    this.#conclude(status < 400);
  }

  onEnd(response: UpstreamResponse): void {
    this.#stream = undefined;
    this.onData(response);
  }

  onError(): void {
    this.#stream = undefined;
    this.#conclude(false);
  }

  onReady(): void {}
  onDrain(): void {}
  onInterim(): void {}
  onUpgrade(): void {}

  #schedule(delay: number): void {
    this.#timer = setTimeout(() => {
      this.deadline = now() + this.#settings.timeout;
      try {
        this.#send();
      } catch {
        // Node throws for some addresses, and a timer has no caller to tell.
        this.#conclude(false);
      }
    }, delay).unref();
  }

  #send(): void {
    const { address, transport } = this.#target;
    const request = {
      method: 'GET',
      host: address.authority,
      path: address.basePath + this.#settings.path,
      headers: withCredentials(['User-Agent', 'servehttp-probe'], address),
      hasBody: false,
      length: undefined,
      acceptsTrailers: false,
      upgrade: undefined,
      needsNewConnection: true,
    };
    this.#stream = transport.send(request, this);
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
