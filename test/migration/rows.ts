import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const page = readFileSync(new URL('../../docs/migration.md', import.meta.url), 'utf8');

/** Runs a test for each row of the table under `heading`, by its first cell. No row may lack one. */
export function describeRows(heading, tests) {
  const table = /^\|---\|---\|\n((?:\|.*\n)+)/m.exec(page.slice(page.indexOf(`# ${heading}\n`)))[1];
  const rows = [...table.matchAll(/^\| (.*?) \|/gm)].map(([, cell]) => cell.replaceAll('`', ''));
  describe(heading, () => {
    it('has a test for each row', () => expect(Object.keys(tests)).toEqual(rows));
    for (const [row, test] of Object.entries(tests)) it(row, test);
  });
}
