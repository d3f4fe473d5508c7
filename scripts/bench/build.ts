import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'tsdown';
import { repositoryRoot } from '../packages.ts';

const benchDirectory = join(repositoryRoot, 'scripts/bench');

export const buildDirectory = join(benchDirectory, '.build');
export const childEntry = join(buildDirectory, 'code/child.js');

export const suiteNames = (): string[] =>
  readdirSync(join(benchDirectory, 'suites')).map((file) => basename(file, '.ts'));

export const suiteUrl = (name: string): string =>
  pathToFileURL(join(buildDirectory, `code/${name}.js`)).href;

/**
 * Builds the suites to plain JavaScript that imports each package's `dist`, and then those packages.
 * What is timed is thus what users install, with no loader in the process.
 */
export async function buildSuites(names: string[]): Promise<void> {
  const used = new Set<string>();
  const resolveId = (id: string) => {
    const folder = /^@servehttp\/(?!core$)(.+)/.exec(id)?.[1];
    if (!folder) return undefined;
    used.add(folder);
    const file = join(repositoryRoot, 'packages', folder, 'dist/index.js');
    return { id: pathToFileURL(file).href, external: true };
  };
  await build({
    config: false,
    cwd: benchDirectory,
    entry: Object.fromEntries([
      ['child', 'child.ts'],
      ...names.map((name) => [name, `suites/${name}.ts`]),
    ]),
    outDir: '.build/code',
    fixedExtension: false,
    dts: false,
    logLevel: 'error',
    deps: { neverBundle: /^(?!@servehttp\/|child\.ts|suites\/)[@\w]/ },
    plugins: [{ name: 'built-packages', resolveId }],
  });
  const config = join(repositoryRoot, 'tsdown.config.ts');
  await build({ config, filter: [...used], dts: false, clean: false, logLevel: 'error' });
}
