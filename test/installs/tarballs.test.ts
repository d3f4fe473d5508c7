import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { repositoryRoot } from '../../scripts/packages.ts';
import { installers, pnpm } from './commands.ts';
import { createProject, expectToServe, packages } from './project.ts';

function librariesImportedBy(file) {
  const pattern = /(?:^import [^"]*|\brequire\()"((?:@[^/"]+\/)?[^/"]+)/gm;
  const names = [...readFileSync(file, 'utf8').matchAll(pattern)].map(([, name]) => name);
  return [...new Set(names.filter((name) => !name.startsWith('node:')))].sort();
}

describe.each(packages)('$manifest.name', ({ folder, directory, manifest, tarball }) => {
  it.each(['npm', 'pnpm'])('installs alone with %s and serves', async (installer) => {
    const project = createProject('serve.cjs');
    await installers[installer](project, tarball);
    await expectToServe(project, manifest.name);

    const hoisted = join(project, 'node_modules', installer === 'pnpm' ? '.pnpm/node_modules' : '');
    expect(existsSync(join(hoisted, 'iovalkey'))).toBe(folder === 'redis');
    expect(readdirSync(join(project, 'node_modules/@servehttp'))).toEqual([folder]);
    expect(readdirSync(join(project, 'node_modules', manifest.name))).toEqual(
      expect.arrayContaining(['LICENSE', 'README.md']),
    );
  });

  it('depends on exactly what it imports, and its types on Node and its peers alone', () => {
    const peers = Object.keys(manifest.peerDependencies ?? {});
    const declared = [...Object.keys(manifest.dependencies ?? {}), ...peers].sort();
    expect(librariesImportedBy(join(directory, 'dist/index.js'))).toEqual(declared);
    expect(librariesImportedBy(join(directory, 'dist/index.cjs'))).toEqual(declared);
    expect(librariesImportedBy(join(directory, 'dist/index.d.ts'))).toEqual(peers);
  });

  it('has keywords, and packs its changelog', () => {
    expect(manifest).toMatchObject({
      keywords: expect.arrayContaining([expect.any(String)]),
      files: expect.arrayContaining(['CHANGELOG.md']),
    });
  });

  it('has no `any` in its types', () => {
    const types = readFileSync(join(directory, 'dist/index.d.ts'), 'utf8');
    expect(types.replace(/\/\*.*?\*\//gs, '')).not.toMatch(/\bany\b/);
  });

  it('satisfies publint and attw', async () => {
    const exec = (...command) => pnpm(repositoryRoot, 'exec', ...command);
    expect(await exec('publint', '--strict', tarball)).toContain('All good');
    expect(await exec('attw', '--no-definitely-typed', tarball)).toContain('No problems found');
  });
});
