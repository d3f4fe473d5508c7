import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { repositoryRoot } from '../../scripts/packages.ts';
import { pnpm, run } from '../installs/commands.ts';
import { RELEASE_COMMIT, releaseRoot } from './builds.ts';

/** Builds the working tree, and the release unless an earlier run has. */
export default async function prepare() {
  if (!existsSync(releaseRoot)) await buildRelease();
  await pnpm(repositoryRoot, 'exec', 'tsdown', '--no-dts', '--no-clean');
}

/** The release is built by its own configuration, with the dependencies of its own lockfile. */
async function buildRelease() {
  const staging = `${releaseRoot}.partial`;
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging, { recursive: true });
  await run(
    repositoryRoot,
    'git',
    'archive',
    `--output=${staging}/source.tar`,
    RELEASE_COMMIT,
  ).catch((cause) => {
    const advice = 'In a shallow clone, run `git fetch --unshallow`.';
    throw new Error(`The released commit ${RELEASE_COMMIT} is missing. ${advice}`, { cause });
  });
  await run(staging, 'tar', '-xf', 'source.tar');
  await pnpm(staging, 'install', '--frozen-lockfile', '--ignore-scripts', '--prefer-offline');
  await pnpm(staging, 'exec', 'tsdown');
  renameSync(staging, releaseRoot);
}
