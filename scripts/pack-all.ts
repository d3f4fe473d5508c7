// Writes one tarball for each public package. `npm run pack:all -- <dir>` builds them first.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pnpmCli, publicPackages } from './packages.ts';

const [folder] = process.argv.slice(2).filter((argument) => argument !== '--');
if (!folder) {
  console.error('Usage: npm run pack:all -- <dir>');
  process.exit(1);
}
// A script runs in the repository's root, wherever it was called from.
const destination = resolve(process.env.INIT_CWD ?? '.', folder);

for (const { directory } of publicPackages()) {
  const args = [pnpmCli, 'pack', '--json', '--pack-destination', destination];
  const report = execFileSync(process.execPath, args, { cwd: directory, encoding: 'utf8' });
  console.log(JSON.parse(report).filename);
}
