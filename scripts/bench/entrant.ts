import { setTimeout } from 'node:timers/promises';
import { connectingTime, runWrk, sample, type Timing } from './load.ts';
import type { Child } from './processes.ts';
import type { Scenario } from './suite.ts';

export interface Round extends Timing {
  perSecond: number;
  cpu: number;
}

/** What was measured of one process. */
export interface Trial {
  contender: string;
  rounds: Round[];
  memoryBytes: number;
  bodyBytes: number;
}

const CHECKS = 5;

/** V8 optimizes by the count of calls, so a slow contender needs longer to reach its full speed. */
const WARM_UP = { requests: 40_000, stepMilliseconds: 1000, maxSteps: 8 };

/** One contender's server, and what has been measured of it. */
export class Entrant {
  readonly child: Child;
  readonly #name: string;
  readonly #scenario: Scenario;
  readonly #connections: number;
  readonly #rounds: Round[] = [];

  constructor(name: string, child: Child, scenario: Scenario, connections: number) {
    this.child = child;
    this.#name = name;
    this.#scenario = scenario;
    this.#connections = connections;
  }

  /** Returns the requests a second. */
  async warmUp(): Promise<number> {
    let rate = 0;
    for (let step = 0, total = 0; step < WARM_UP.maxSteps && total < WARM_UP.requests; step++) {
      const { requests, perSecond } = await this.#load(WARM_UP.stepMilliseconds);
      total += requests;
      rate = perSecond;
    }
    await this.#check();
    return rate;
  }

  async runRound(milliseconds: number, context: unknown): Promise<void> {
    const { fault, allowsFailures } = this.#scenario;
    const connected = setTimeout(connectingTime(this.#scenario.request ?? {}, this.#connections));
    const [before, round] = await Promise.all([
      connected.then(() => this.child.usage().cpu),
      this.#load(milliseconds, fault && (() => fault(context))),
    ]);
    const { failures, requests } = round;
    if (failures > 0 && !allowsFailures)
      throw new Error(`${this.#name} failed ${failures} of ${requests} requests`);
    this.#rounds.push({ ...round, cpu: this.child.usage().cpu - before });
  }

  async conclude(): Promise<Trial> {
    return {
      contender: this.#name,
      rounds: this.#rounds,
      memoryBytes: this.child.usage().memory,
      bodyBytes: await this.#check(),
    };
  }

  async #load(milliseconds: number, fault?: () => () => void): Promise<Omit<Round, 'cpu'>> {
    const { request = {} } = this.#scenario;
    const port = this.child.port as number;
    const timing = await runWrk(port, request, this.#connections, milliseconds, fault);
    // This queues behind the requests that were cut off, which must not run in the next one's round.
    await sample(port, request);
    return {
      ...timing,
      perSecond: ((timing.requests - timing.failures) / timing.microseconds) * 1e6,
    };
  }

  /** Returns the mean size of the bodies, as sent. */
  async #check(): Promise<number> {
    let bytes = 0;
    for (let count = 0; count < CHECKS; count++) {
      const response = await sample(this.child.port as number, this.#scenario.request ?? {});
      try {
        this.#scenario.check(response, this.#name);
      } catch (cause) {
        throw new Error(`${this.#name} answered "${this.#scenario.name}" wrongly`, { cause });
      }
      bytes += response.body.length;
    }
    return bytes / CHECKS;
  }
}
