import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'tsdown';
import { repositoryRoot } from './packages.ts';

/**
 * Builds programs into `outDir` as plain JavaScript that imports each package's `dist`, and then
 * builds those packages. What runs is thus what users install, with no loader in the process.
 *
 * @param entry The absolute path of each program, by the name that it will have.
 */
export async function buildPrograms(entry: Record<string, string>, outDir: string): Promise<void> {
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
    cwd: import.meta.dirname,
    entry,
    outDir,
    fixedExtension: false,
    dts: false,
    logLevel: 'error',
    deps: { neverBundle: /^(?!@servehttp\/)[@\w]/ },
    plugins: [{ name: 'built-packages', resolveId }],
  });
  const config = join(repositoryRoot, 'tsdown.config.ts');
  await build({ config, filter: [...used], dts: false, clean: false, logLevel: 'error' });
}
