import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repositoryRoot = fileURLToPath(new URL('..', import.meta.url));

/** The pinned pnpm, which need not be on the PATH. */
export const pnpmCli = join(repositoryRoot, 'node_modules/pnpm/bin/pnpm.cjs');

export interface WorkspacePackage {
  folder: string;
  directory: string;
  manifest: {
    name: string;
    version: string;
    private?: boolean;
    dependencies?: Record<string, string>;
    peerDependencies?: Record<string, string>;
  };
}

export function publicPackages(): WorkspacePackage[] {
  const parent = join(repositoryRoot, 'packages');
  return readdirSync(parent)
    .map((folder) => ({ folder, directory: join(parent, folder) }))
    .filter(({ directory }) => existsSync(join(directory, 'src/index.ts')))
    .map((found) => ({
      ...found,
      manifest: JSON.parse(readFileSync(join(found.directory, 'package.json'), 'utf8')),
    }))
    .filter(({ manifest }) => !manifest.private);
}
