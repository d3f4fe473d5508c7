import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { repositoryRoot } from '../../scripts/packages.ts';

/** The commit that was last published. */
export const RELEASE_COMMIT = 'dc5e1d8';

export const releaseRoot = join(repositoryRoot, '.build/release', RELEASE_COMMIT);

export const releasedFolders = () =>
  readdirSync(join(releaseRoot, 'packages')).filter((folder) =>
    existsSync(join(releaseRoot, 'packages', folder, 'dist')),
  );

export const readPackageFile = (root, folder, file) =>
  readFileSync(join(root, 'packages', folder, file), 'utf8');

export const loaders = {
  import: (root, folder) =>
    import(pathToFileURL(join(root, 'packages', folder, 'dist/index.js')).href),
  require: (root, folder) =>
    createRequire(import.meta.url)(join(root, 'packages', folder, 'dist/index.cjs')),
};

/** Three copies of the code, each as one object with the named exports of every package. */
export async function loadBuilds() {
  async function load(root, loader) {
    const modules = await Promise.all(releasedFolders().map((folder) => loader(root, folder)));
    return Object.assign({}, ...modules);
  }
  return {
    release: await load(releaseRoot, loaders.import),
    esm: await load(repositoryRoot, loaders.import),
    cjs: await load(repositoryRoot, loaders.require),
  };
}
