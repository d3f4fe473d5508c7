// `require()` returns a package's factory itself, as `compression` does, with the named exports on it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Ends each `index.cjs`. A package without a default export keeps its plain `exports` object. */
export const EXPORT_FACTORY = `if (exports.default) {
	module.exports = Object.assign(exports.default, exports, { __esModule: true });
}`;

/** Derives `index.d.cts` from the ES module's declarations, if those were built. */
export function writeCommonJsTypes(dist: string): void {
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
