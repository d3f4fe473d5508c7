import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryRoot } from '../packages.ts';
import { drawChart } from './chart.ts';
import type { Comparison } from './measure.ts';
import { formatComparison } from './table.ts';

const PAGE = join(repositoryRoot, 'docs/performance.md');
const CHARTS = join(repositoryRoot, 'docs/charts');

/** Rewrites a suite's tables in the manual, and its chart if the page shows one. */
export function record(suite: string, comparisons: Comparison[]): void {
  const page = readFileSync(PAGE, 'utf8');
  const block = new RegExp(`(<!-- ${suite} -->\n).*?(<!-- /${suite} -->)`, 's');
  if (!block.test(page)) throw new Error(`${PAGE} has no <!-- ${suite} --> block`);
  const tables = `${comparisons.map(formatComparison).join('\n\n')}\n`;
  writeFileSync(
    PAGE,
    page.replace(block, (_all, start, end) => start + tables + end),
  );

  if (!page.includes(`(charts/${suite}.svg)`)) return;
  mkdirSync(CHARTS, { recursive: true });
  writeFileSync(join(CHARTS, `${suite}.svg`), drawChart(suite, comparisons));
}
