import { styleText } from 'node:util';
import type { TargetStatus } from '@servehttp/proxy-retry';

const COLORS = { healthy: 'green', warming: 'yellow', lagging: 'yellow', ejected: 'red' } as const;
const BAR_WIDTH = 60;

// Node 20 would color a pipe too.
const paint: typeof styleText =
  process.stdout.isTTY && process.stdout.hasColors() ? styleText : (_style, text) => text;

export type Condition = keyof typeof COLORS;

export const conditionOf = ({ state, isLagging }: TargetStatus): Condition =>
  isLagging && state !== 'ejected' ? 'lagging' : state;

const figure = (count: number) => count.toLocaleString('en-US');

export const printHeading = (text: string) => console.log(`\n${paint('bold', text)}`);

/** Each target's share of what was served between two snapshots. */
export function printShares(before: TargetStatus[], after: TargetStatus[]): void {
  const gains = after.map(({ served }, index) => served - (before[index]?.served ?? 0));
  const total = gains.reduce((sum, gain) => sum + gain);
  for (const [index, target] of after.entries()) {
    const state = conditionOf(target);
    const share = (gains[index] ?? 0) / total;
    const percent = `${Math.round(share * 100)}%`.padStart(4);
    const bar = '■'.repeat(Math.round(share * BAR_WIDTH));
    console.log(`  ${target.name}  ${paint(COLORS[state], `${state} ${percent}  ${bar}`)}`);
  }
}

export function printCounts(targets: TargetStatus[]): void {
  const row = (name: string, cells: string[]) =>
    `  ${name.padEnd(6)}${cells.map((cell) => cell.padStart(10)).join('')}`;
  printHeading(row('target', ['served', 'retried', 'ejected', 'restored']));
  for (const { name, served, retried, ejections, restorations } of targets) {
    console.log(row(name, [served, retried, ejections, restorations].map(figure)));
  }
}

export function printResult(sent: number, failed: number): void {
  const outcome = paint(failed === 0 ? 'green' : 'red', `${figure(failed)} failed`);
  printHeading(`${figure(sent)} requests, ${outcome}`);
  console.log('\nTo try it by hand: npm start -- --serve\n');
}
