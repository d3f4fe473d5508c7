import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { addCommonJsEntry } from './scripts/commonjs-entry.ts';
import { publicPackages } from './scripts/packages.ts';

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
    checks: { pluginTimings: false },
    // `core` is bundled. Every library stays outside, and is dropped where only unused parts of
    // `core` import it.
    deps: { neverBundle: /^(?!@servehttp\/core$)[@\w]/ },
    treeshake: { moduleSideEffects: false },
    hooks: { 'build:done': () => addCommonJsEntry(join(directory, 'dist')) },
  })),
);
