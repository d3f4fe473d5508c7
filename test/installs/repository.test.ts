// These tests see the last commit, not the working tree.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

/** Runs `changeset version` in a clone, and returns the changelog of each package that it released. */
async function releaseInClone(prepare = (_changesets) => {}) {
  const clone = join(createProject(), 'clone');
  await run(repositoryRoot, 'git', 'clone', '--quiet', '.', clone);
  prepare(join(clone, '.changeset'));
  await node(clone, join(repositoryRoot, 'node_modules/@changesets/cli/bin.js'), 'version');
  const released = packages.filter(
    ({ folder, manifest }) => readManifest(clone, 'packages', folder).version !== manifest.version,
  );
  const changelogOf = (folder) =>
    readFileSync(join(clone, 'packages', folder, 'CHANGELOG.md'), 'utf8');
  return Object.fromEntries(released.map(({ folder }) => [folder, changelogOf(folder)]));
}

it('versions only the packages that changesets name, with one flat list of changes', async () => {
  const changelogs = await releaseInClone((changesets) => {
    for (const file of readdirSync(changesets))
      if (file.endsWith('.md')) rmSync(join(changesets, file));
    const header = '---\n"@servehttp/gzip": minor\n---\n\n';
    writeFileSync(join(changesets, 'a.md'), `${header}One\nsentence.\n`);
    writeFileSync(join(changesets, 'b.md'), `${header}- Two\n- Three\n`);
  });
  expect(changelogs).toEqual({
    gzip: expect.stringContaining('\n- One\n  sentence.\n- Two\n- Three\n'),
  });
});

it('can release the pending changesets', () => expect(releaseInClone()).resolves.toBeDefined());
