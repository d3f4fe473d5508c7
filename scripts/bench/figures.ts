import type { Round, Trial } from './entrant.ts';

/** Each figure is the median of a contender's processes, and within a process, of its rounds. */
export interface Figures {
  contender: string;
  perSecond: number;
  /** How many times as fast the first contender was, each round being compared with its own. */
  lead: number;
  /** The lowest and the highest `lead` of a process. */
  leadRange: [number, number];
  /** The mean over a process's requests. */
  cpuMicroseconds: number;
  p90Milliseconds: number;
  p99Milliseconds: number;
  memoryBytes: number;
  bodyBytes: number;
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (Number(sorted[Math.floor(middle)]) + Number(sorted[Math.ceil(middle)])) / 2;
}

const sum = (rounds: Round[], name: keyof Round) =>
  rounds.reduce((total, round) => total + round[name], 0);

const leadOf = (first: Trial, { rounds }: Trial) =>
  median(rounds.map((round, at) => (first.rounds[at] as Round).perSecond / round.perSecond));

/** `results` has a list for each time that the contenders were started, with a trial for each. */
export function summarize(results: Trial[][]): Figures[] {
  return (results[0] ?? []).map(({ contender }, row) => {
    const trials = results.map((result) => result[row] as Trial);
    const leads = results.map((result) => leadOf(result[0] as Trial, result[row] as Trial));
    const ofRounds = (name: keyof Round) =>
      median(trials.map(({ rounds }) => median(rounds.map((round) => round[name]))));
    return {
      contender,
      perSecond: ofRounds('perSecond'),
      lead: median(leads),
      leadRange: [Math.min(...leads), Math.max(...leads)],
      cpuMicroseconds: median(
        trials.map(({ rounds }) => sum(rounds, 'cpu') / sum(rounds, 'requests')),
      ),
      p90Milliseconds: ofRounds('p90Microseconds') / 1000,
      p99Milliseconds: ofRounds('p99Microseconds') / 1000,
      memoryBytes: median(trials.map((trial) => trial.memoryBytes)),
      bodyBytes: median(trials.map((trial) => trial.bodyBytes)),
    };
  });
}
