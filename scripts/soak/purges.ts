import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import { VERSION } from './content.ts';
import type { Findings } from './findings.ts';
import type { Fleet } from './fleet.ts';

/** The default `maxAge` of the Redis store's local tier. */
const LONGEST_STALENESS = 1000;
const WATCH_TIME = 1400;
const POLL_INTERVAL = 40;

/**
 * Changes a cached resource again and again, and purges it through one gateway. From then on, that
 * gateway must have no hit on the old version, and the other none after the local tier's `maxAge`.
 */
export async function checkPurges(fleet: Fleet, folder: string, until: number, findings: Findings) {
  const file = join(folder, VERSION);
  for (let version = 0; Date.now() < until; version++) {
    writeFileSync(`${file}.new`, String(version));
    renameSync(`${file}.new`, file);
    const purger = fleet.gateways[version % fleet.gateways.length];
    if (!(await purger?.purge('/version'))) {
      findings.count('purge', 'rejected');
      await wait(WATCH_TIME);
      continue;
    }

    const purgedAt = Date.now();
    const watchers = fleet.gateways.map(async (gateway) => {
      const allowed = gateway === purger ? 0 : LONGEST_STALENESS;
      let hadHit = false;
      for (let elapsed = 0; elapsed < WATCH_TIME; elapsed = Date.now() - purgedAt) {
        const seen = await versionOfHit(gateway.ports.http1);
        hadHit ||= seen === version;
        if (seen !== undefined && seen < version && elapsed >= allowed) {
          findings.violate(`${gateway.framework} had an old version ${elapsed} ms after a purge`);
        }
        await wait(POLL_INTERVAL);
      }
      return hadHit;
    });
    findings.count('purge', (await Promise.all(watchers)).includes(false) ? 'no hit' : 'right');
  }
}

async function versionOfHit(port: number): Promise<number | undefined> {
  try {
    // The two gateways share entries only for one origin, and `fetch` would name the port in it.
    const request = get({
      host: '127.0.0.1',
      port,
      path: '/version',
      headers: { host: 'soak.test' },
    }).on('error', () => {});
    const [response] = await once(request, 'response');
    const body = await text(response);
    return /; hit\b/.test(response.headers['cache-status']) ? Number(body) : undefined;
  } catch {
    return undefined;
  }
}
