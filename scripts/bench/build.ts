import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildPrograms } from '../build-programs.ts';
import { repositoryRoot } from '../packages.ts';

const benchDirectory = join(repositoryRoot, 'scripts/bench');

export const buildDirectory = join(benchDirectory, '.build');
export const childEntry = join(buildDirectory, 'code/child.js');

export const suiteNames = (): string[] =>
  readdirSync(join(benchDirectory, 'suites')).map((file) => basename(file, '.ts'));

export const suiteUrl = (name: string): string =>
  pathToFileURL(join(buildDirectory, `code/${name}.js`)).href;

export function buildSuites(names: string[]): Promise<void> {
  const suites = names.map((name) => [name, join(benchDirectory, `suites/${name}.ts`)]);
  const entry = { child: join(benchDirectory, 'child.ts'), ...Object.fromEntries(suites) };
  return buildPrograms(entry, join(buildDirectory, 'code'));
}
