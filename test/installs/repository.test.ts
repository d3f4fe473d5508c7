// These tests see the last commit, not the working tree.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { repositoryRoot } from '../../scripts/packages.ts';
import { installers, node, run } from './commands.ts';
import { expectJestToPass, jestTools } from './jest.ts';
import { createProject, expectToServe, packages } from './project.ts';

const readManifest = (...path) => JSON.parse(readFileSync(join(...path, 'package.json'), 'utf8'));

it('installs from git as `servehttp`, with every package beneath it', async () => {
  const project = createProject('serve.cjs');
  await installers.npm(project, `git+${pathToFileURL(repositoryRoot)}`, ...jestTools);
  for (const { folder, directory } of packages) {
    await expectToServe(project, `servehttp/${folder}`);
    // npm builds without the packages' own development dependencies, which must not blur the types.
    const installed = join(project, 'node_modules/servehttp/packages', folder);
    expect(readFileSync(join(installed, 'dist/index.d.ts'), 'utf8')).toBe(
      readFileSync(join(directory, 'dist/index.d.ts'), 'utf8'),
    );
  }
  await expectJestToPass(project, 'servehttp');
});

it('gives `servehttp` the dependencies of all the packages, in the same ranges', () => {
  const listed = (manifest) => Object.entries(manifest.dependencies ?? {}).map(String);
  const needed = packages.flatMap(({ manifest }) => listed(manifest));
  expect(new Set(listed(readManifest(repositoryRoot)))).toEqual(new Set(needed));
});

it('versions one package by a changeset, with a changelog, and no other', async () => {
  const clone = join(createProject(), 'clone');
  await run(repositoryRoot, 'git', 'clone', '--quiet', '.', clone);
  rmSync(join(clone, '.changeset'), { recursive: true });
  cpSync(join(repositoryRoot, '.changeset/config.json'), join(clone, '.changeset/config.json'));
  writeFileSync(join(clone, '.changeset/one.md'), '---\n"@servehttp/gzip": minor\n---\n\nMore\n');

  await node(clone, join(repositoryRoot, 'node_modules/@changesets/cli/bin.js'), 'version');
  const changed = packages.filter(
    ({ folder, manifest }) => readManifest(clone, 'packages', folder).version !== manifest.version,
  );
  expect(changed.map(({ folder }) => folder)).toEqual(['gzip']);
  expect(readFileSync(join(clone, 'packages/gzip/CHANGELOG.md'), 'utf8')).toContain('More');
});
