import { execFileSync } from 'node:child_process';
import { childEntry, suiteUrl } from './build.ts';
import { Entrant, type Trial } from './entrant.ts';
import { type Figures, summarize } from './figures.ts';
import { startChild } from './processes.ts';
import type { Scenario } from './suite.ts';

export interface Plan {
  /** The paths of the Node binaries to compare. */
  nodes: string[];
  /** Two processes with the same code can differ by a fifth, so each contender gets several. */
  processes: number;
  /** The time for which each process is measured. */
  seconds: number;
  only: RegExp;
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

/** Short rounds put the contenders close in time, so that a noisy machine slows them alike. */
const SHORTEST_ROUND = 250;
const LONGEST_ROUND = 1500;
const LEAST_ROUNDS = 5;

/** With fewer requests on each connection, those that a round cuts off would tell. */
const REQUESTS_PER_ROUND = 20;

export async function compare(subject: Case, plan: Plan): Promise<Comparison> {
  const runs: Comparison['runs'] = [];
  for (const node of plan.nodes) {
    const major = Number.parseInt(execFileSync(node, ['--version']).toString().slice(1), 10);
    const results: Trial[][] = [];
    while (results.length < plan.processes) results.push(await measure(subject, node, plan));
    runs.push({ node: `Node ${major}`, figures: summarize(results) });
  }
  return { scenario: subject.scenario.name, connections: subject.connections, runs };
}

/** Measures one process of each contender. */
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
    let length = SHORTEST_ROUND;
    for (const entrant of entrants) {
      const needed = (REQUESTS_PER_ROUND * connections * 1000) / (await entrant.warmUp());
      length = Math.min(LONGEST_ROUND, Math.max(length, needed));
    }
    length = scenario.roundLength ?? length;
    const leastRounds = scenario.roundLength ? 1 : LEAST_ROUNDS;
    // The rounds take turns, back and forth, so that a drift of the machine favours no one.
    for (let round = 0; round < Math.max(leastRounds, (plan.seconds * 1000) / length); round++) {
      for (const entrant of round % 2 ? entrants.toReversed() : entrants) {
        await entrant.runRound(length, support?.context);
      }
    }
    const trials: Trial[] = [];
    for (const entrant of entrants) trials.push(await entrant.conclude());
    return trials;
  } finally {
    for (const entrant of entrants) entrant.child.stop();
    support?.stop();
  }
}
