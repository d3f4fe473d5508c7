import type { Figures, Result } from './measure.ts';

export const whole = (value: number): string => Math.round(value).toLocaleString('en-US');

/** Three significant digits, or all that stand before the point. */
export const rounded = (value: number): string =>
  value >= 100 ? whole(value) : value.toPrecision(value < 1 ? 2 : 3);

/** How many times as fast as `other` the first contender, which is ours, was. */
export function lead({ figures: [ours] }: Result, other: Figures): string {
  return !ours || ours === other ? '' : `${(ours.perSecond / other.perSecond).toFixed(2)}×`;
}

/** A Markdown table that also reads well in a terminal. All but the first column are numbers. */
export function formatTable(rows: string[][]): string {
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

export function formatResult(result: Result): string {
  return formatTable([
    ['', 'req/s', 'scatter', 'ours ÷ this', 'CPU µs/req', 'p99 ms', 'peak MB', 'body bytes'],
    ...result.figures.map((figures) => [
      figures.contender,
      rounded(figures.perSecond),
      `${whole(figures.scatter * 100)}%`,
      lead(result, figures),
      rounded(figures.cpuMicroseconds),
      rounded(figures.p99Milliseconds),
      whole(figures.memoryBytes / 2 ** 20),
      whole(figures.bodyBytes),
    ]),
  ]);
}
