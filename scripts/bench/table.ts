import type { Figures } from './figures.ts';
import type { Comparison } from './measure.ts';

const whole = (value: number): string => Math.round(value).toLocaleString('en-US');

/** Three significant digits, or all that stand before the point. */
export const rounded = (value: number): string =>
  value >= 100 ? whole(value) : value.toPrecision(value < 1 ? 2 : 3);

/** A Markdown table that also reads well in a terminal. All but the first column are numbers. */
function formatTable(rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    Math.max(3, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'));
  const pad = (cell: string, column: number) =>
    column ? cell.padStart(widths[column] ?? 0) : cell.padEnd(widths[column] ?? 0);
  return [rows[0] ?? [], rule, ...rows.slice(1)]
    .map((row) => `| ${row.map(pad).join(' | ')} |`)
    .join('\n');
}

function cellsOf(figures: Figures, isFirst: boolean): string[] {
  const range = figures.leadRange.map((lead) => lead.toFixed(2)).join('–');
  return [
    rounded(figures.perSecond),
    isFirst ? '' : `${figures.lead.toFixed(2)}× (${range})`,
    rounded(figures.cpuMicroseconds),
    rounded(figures.p90Milliseconds),
    rounded(figures.p99Milliseconds),
    whole(figures.memoryBytes / 2 ** 20),
  ];
}

/** A row for each contender, and a group of columns for each version of Node. */
export function formatComparison({ scenario, connections, runs }: Comparison): string {
  const columns = (node: string) => [
    `${node}: req/s`,
    'first ÷ this',
    'CPU µs',
    'p90 ms',
    'p99 ms',
    'MB',
  ];
  return formatTable([
    [
      `${scenario}; ${connections} connection${connections === 1 ? '' : 's'}`,
      ...runs.flatMap((run) => columns(run.node)),
      'body',
    ],
    ...(runs[0]?.figures ?? []).map(({ contender, bodyBytes }, row) => [
      contender,
      ...runs.flatMap(({ figures }) => cellsOf(figures[row] as Figures, row === 0)),
      whole(bodyBytes),
    ]),
  ]);
}
