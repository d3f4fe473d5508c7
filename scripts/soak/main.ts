// Drives the whole stack through faults, and checks every answer. docs/reliability.md describes it.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { parseDuration } from '@servehttp/core';
import { type Census, leaksSince } from './census.ts';
import { runClients } from './clients.ts';
import { LEDGER } from './content.ts';
import { injectFaults } from './faults.ts';
import { Findings } from './findings.ts';
import { type Fleet, startFleet } from './fleet.ts';
import { checkPurges } from './purges.ts';
import { Random } from './random.ts';

const WARM_UP = 10_000;

/** Idle connections to the targets close within this. */
const SETTLING = 6000;
const LONGEST_SETTLING = 45_000;

/** A stack that failed everything would break no promise, so most requests must also succeed. */
const LEAST_SHARE_RIGHT = 0.8;
const MOST_SHARE_ABORTED = 0.08;

const { values } = parseArgs({
  options: { duration: { type: 'string', default: '10m' }, seed: { type: 'string', default: '1' } },
});
const duration = parseDuration(values.duration);
if (!duration) {
  console.error(
    "npm run soak -- [--duration 10m] [--seed 1]\nA duration is such as '30s' or '10m'.",
  );
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), 'servehttp-soak-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const findings = new Findings();
const fleet = await startFleet(folder, findings);

console.log('Warming up, without faults');
const calm = new Findings();
await runClients(fleet, `${values.seed} warm-up`, Date.now() + WARM_UP, calm);
await wait(SETTLING);
const baselines = await Promise.all(fleet.gateways.map((gateway) => gateway.census()));

console.log(`Soaking for ${values.duration}, with seed ${values.seed}`);
const until = Date.now() + duration;
await Promise.all([
  runClients(fleet, values.seed, until, findings),
  injectFaults(fleet, new Random(values.seed), until, findings),
  checkPurges(fleet, folder, until, findings),
]);
console.log(`\n${findings}\n`);

checkLedger();
checkSuccess();
await Promise.all(
  fleet.gateways.map((each, index) => checkLeaks(each, baselines[index] as Census)),
);

const violations = calm.violations + findings.violations;
console.log(violations ? `\n${violations} violations` : '\nNo violation');
process.exit(violations ? 1 : 0);

function checkLedger(): void {
  const seen = new Set<string>();
  for (const order of readFileSync(join(folder, LEDGER), 'utf8').trim().split('\n')) {
    if (seen.has(order)) findings.violate(`POST ${order} was handled twice`);
    seen.add(order);
  }
  console.log(`The targets saw ${seen.size} different POSTs`);
}

function checkSuccess(): void {
  for (const action of ['GET', 'PUT', 'POST']) {
    const shareOf = (outcome: string) =>
      findings.countOf(action, outcome) / findings.countOf(action);
    const [right, aborted] = [shareOf('right'), shareOf('aborted')];
    if (right >= LEAST_SHARE_RIGHT && aborted <= MOST_SHARE_ABORTED) continue;
    findings.violate(`of the ${action}s, ${right} succeeded and ${aborted} were aborted`);
  }
  // A login does not survive the loss of its target, so fewer of them succeed.
  if (!(findings.countOf('login', 'right') > findings.countOf('login') / 2)) {
    findings.violate('most logins failed');
  }
  if (findings.countOf('purge', 'right') === 0) findings.violate('no purge of a hit was checked');
}

async function checkLeaks(gateway: Fleet['gateways'][number], baseline: Census): Promise<void> {
  const giveUpAt = Date.now() + LONGEST_SETTLING;
  let census: Census & { cacheHits: number };
  do {
    await wait(SETTLING);
    census = await gateway.census();
  } while (leaksSince(baseline, census).length > 0 && Date.now() < giveUpAt);

  const changes = Object.entries(census).map(
    ([name, count]) => `${name} ${baseline[name as keyof Census]} → ${count}`,
  );
  console.log(`${gateway.framework}: ${changes.join(', ')}`);
  for (const leak of leaksSince(baseline, census))
    findings.violate(`${gateway.framework}: ${leak}`);
  if (census.cacheHits === 0) findings.violate(`${gateway.framework}: the cache was never hit`);
}
