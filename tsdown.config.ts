import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { publicPackages } from './scripts/packages.ts';

// `require` loads the same ES module, so there is one copy of the code. It gets the factory itself,
// as it does from `compression`, with the named exports on it.
const COMMONJS_ENTRY = `'use strict';
const esm = require('./index.js');
module.exports = esm.default ? Object.assign(esm.default, esm) : esm;
`;

function addCommonJsEntry(dist: string): void {
  writeFileSync(join(dist, 'index.cjs'), COMMONJS_ENTRY);
  const types = join(dist, 'index.d.ts');
  if (existsSync(types)) copyFileSync(types, join(dist, 'index.d.cts'));
}

export default defineConfig(
  publicPackages().map(({ folder, directory }) => ({
    name: folder,
    cwd: directory,
    entry: 'src/index.ts',
    tsconfig: '../../tsconfig.json',
    target: 'node20.19',
    fixedExtension: false,
    dts: true,
    logLevel: 'warn' as const,
    // `core` is bundled. Every library stays outside, and is dropped where only unused parts of
    // `core` import it.
    deps: { neverBundle: /^(?!@servehttp\/core$)[@\w]/ },
    treeshake: { moduleSideEffects: false },
    hooks: { 'build:done': () => addCommonJsEntry(join(directory, 'dist')) },
  })),
);
