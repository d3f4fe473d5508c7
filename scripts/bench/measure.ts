import { execFileSync } from 'node:child_process';
import { childEntry, suiteUrl } from './build.ts';
import { runWrk, sample } from './load.ts';
import { type Child, startChild } from './processes.ts';
import type { Scenario } from './suite.ts';

export interface Plan {
  /** The paths of the Node binaries to compare. */
  nodes: string[];
  rounds: number;
  seconds: number;
  only: RegExp;
}

/** Each figure is the median of the rounds, but for the peak memory. */
export interface Figures {
  contender: string;
  perSecond: number;
  /** The median distance of a round from `perSecond`, as a share of it. */
  scatter: number;
  cpuMicroseconds: number;
  p99Milliseconds: number;
  memoryBytes: number;
  bodyBytes: number;
}

export interface Comparison {
  scenario: string;
  connections: number;
  runs: { node: string; figures: Figures[] }[];
}

interface Case {
  suite: string;
  scenario: Scenario;
  connections: number;
}

const CHECKS = 5;
const WARM_UP_SECONDS = 2;

const median = (values: number[]) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;

export async function compare(subject: Case, plan: Plan): Promise<Comparison> {
  const runs: Comparison['runs'] = [];
  for (const node of plan.nodes) {
    const major = Number.parseInt(execFileSync(node, ['--version']).toString().slice(1), 10);
    runs.push({ node: `Node ${major}`, figures: await measure(subject, node, plan) });
  }
  return { scenario: subject.scenario.name, connections: subject.connections, runs };
}

async function measure({ suite, scenario, connections }: Case, node: string, plan: Plan) {
  const assignment = { suiteUrl: suiteUrl(suite), scenario: scenario.name };
  const support = scenario.support && (await startChild(node, childEntry, assignment));
  const entrants: Entrant[] = [];
  try {
    for (const contender of Object.keys(scenario.contenders)) {
      if (!plan.only.test(contender)) continue;
      const own = { ...assignment, contender, context: support?.context };
      const child = await startChild(node, childEntry, own);
      entrants.push(new Entrant(contender, child, scenario, connections));
    }
    for (const entrant of entrants) await entrant.warmUp();
    // The rounds take turns, back and forth, so that a drift of the machine favours no one.
    for (let round = 0; round < plan.rounds; round++) {
      for (const entrant of round % 2 ? entrants.toReversed() : entrants) {
        await entrant.runRound(plan.seconds);
      }
    }
    const figures: Figures[] = [];
    for (const entrant of entrants) figures.push(await entrant.conclude());
    return figures;
  } finally {
    for (const entrant of entrants) entrant.child.stop();
    support?.stop();
  }
}

class Entrant {
  readonly child: Child;
  readonly #name: string;
  readonly #scenario: Scenario;
  readonly #connections: number;
  readonly #rounds: { perSecond: number; cpu: number; p99: number }[] = [];

  constructor(name: string, child: Child, scenario: Scenario, connections: number) {
    this.child = child;
    this.#name = name;
    this.#scenario = scenario;
    this.#connections = connections;
  }

  async warmUp(): Promise<void> {
    await this.#check();
    await this.#load(WARM_UP_SECONDS);
  }

  async runRound(seconds: number): Promise<void> {
    const before = this.child.usage().cpu;
    const { requests, microseconds, p99Microseconds, failures } = await this.#load(seconds);
    if (failures > 0) throw new Error(`${this.#name} failed ${failures} of ${requests} requests`);
    this.#rounds.push({
      perSecond: (requests / microseconds) * 1e6,
      cpu: (this.child.usage().cpu - before) / requests,
      p99: p99Microseconds / 1000,
    });
  }

  async conclude(): Promise<Figures> {
    const rates = this.#rounds.map((round) => round.perSecond);
    const perSecond = median(rates);
    return {
      contender: this.#name,
      perSecond,
      scatter: median(rates.map((rate) => Math.abs(rate - perSecond))) / perSecond,
      cpuMicroseconds: median(this.#rounds.map((round) => round.cpu)),
      p99Milliseconds: median(this.#rounds.map((round) => round.p99)),
      memoryBytes: this.child.usage().memory,
      bodyBytes: await this.#check(),
    };
  }

  #load(seconds: number) {
    const { request = {} } = this.#scenario;
    return runWrk(this.child.port as number, request, this.#connections, seconds);
  }

  /** Gives the mean size of the bodies, as sent. */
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
