import { setTimeout as wait } from 'node:timers/promises';
import type { Findings } from './findings.ts';
import type { Fleet } from './fleet.ts';
import type { Random } from './random.ts';

type Fault = [begin: () => unknown, end: () => unknown];

/** Targets and Redis suffer independently, so their faults overlap in every way. */
export async function injectFaults(
  fleet: Fleet,
  random: Random,
  until: number,
  findings: Findings,
) {
  async function takeTurns(victim: string, faultsOf: () => Record<string, Fault>, calm: number) {
    for (let turn = 0; Date.now() < until; turn++) {
      const faults = Object.entries(faultsOf());
      const [name, [begin, end]] = faults[turn % faults.length] as [string, Fault];
      await begin();
      await wait(300 + random.below(2500));
      await end();
      findings.count(victim, name);
      await wait(calm + random.below(calm));
    }
  }
  function targetFaults(): Record<string, Fault> {
    const target = random.pick(fleet.targets);
    return {
      'all replaced': [fleet.replaceTargets, () => {}],
      slow: [() => target.behave('slowly'), () => target.behave('well')],
      killed: [target.kill, target.restart],
      frozen: [target.freeze, target.thaw],
      'reset mid-body': [() => target.behave('by resetting'), () => target.behave('well')],
    };
  }
  const { redis } = fleet;
  const redisFaults = (): Record<string, Fault> => ({
    killed: [redis.kill, redis.restart],
    frozen: [redis.freeze, redis.thaw],
  });
  await Promise.all([
    takeTurns('fault: target', targetFaults, 1000),
    takeTurns('fault: Redis', redisFaults, 3000),
  ]);
}
