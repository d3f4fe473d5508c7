import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { repositoryRoot } from '../../scripts/packages.ts';
import { startRedisServer } from '../../scripts/redis-server.ts';
import { pnpm } from './commands.ts';

/** Packs once for all the tests, into a folder outside the checkout, where they also install. */
export default async function prepare({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), 'servehttp-installs-'));
  await pnpm(repositoryRoot, 'pack:all', join(scratch, 'tarballs'));
  const redis = await startRedisServer();
  provide('scratch', scratch);
  provide('redisUrl', redis.url);
  return async () => {
    await redis.stop();
    rmSync(scratch, { recursive: true, force: true });
  };
}
