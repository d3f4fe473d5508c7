import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ENTRY = `'use strict';
const esm = require('./index.js');
module.exports = esm.default ? Object.assign(esm.default, esm) : esm;
`;

/**
 * Adds `index.cjs` and its types to a built package. It loads the ES module, so there is one copy of
 * the code, and gives the factory itself, as `compression` does, with the named exports on it.
 */
export function addCommonJsEntry(dist: string): void {
  writeFileSync(join(dist, 'index.cjs'), ENTRY);
  const types = join(dist, 'index.d.ts');
  if (!existsSync(types)) return;
  const declarations = readFileSync(types, 'utf8').replace(/^export \{ (.+) \};$/m, assignExports);
  writeFileSync(join(dist, 'index.d.cts'), declarations);
}

function assignExports(statement: string, list: string): string {
  const names = list.split(', ');
  const factory = names.find((name) => name.endsWith(' as default'))?.split(' ')[0];
  if (!factory) return statement;
  const types = names.filter((name) => name.startsWith('type '));
  const values = names.filter((name) => !types.includes(name));
  return [
    `declare namespace values { export { ${values.join(', ')} }; }`,
    `declare const entry: typeof ${factory} & typeof values;`,
    `declare namespace entry { export { ${types.join(', ')} }; }`,
    'export = entry;',
  ].join('\n');
}
