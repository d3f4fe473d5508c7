import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { EXPORT_FACTORY, writeCommonJsTypes } from './scripts/commonjs.ts';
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
    format: {
      esm: { hooks: { 'build:done': () => writeCommonJsTypes(join(directory, 'dist')) } },
      cjs: {
        dts: false as const,
        outputOptions: { exports: 'named' as const, strict: true, footer: EXPORT_FACTORY },
      },
    },
    logLevel: 'warn' as const,
    checks: { pluginTimings: false, legacyCjs: false },
    // `core` is bundled. Every library stays outside, and is dropped where only unused parts of
    // `core` import it.
    deps: { neverBundle: /^(?!@servehttp\/core$)[@\w]/ },
    treeshake: { moduleSideEffects: false },
  })),
);
