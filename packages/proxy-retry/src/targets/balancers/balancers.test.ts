import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { seeded } from '#test/observe';
import {
  deadTarget,
  gateway,
  hangs,
  plainHost,
  says,
  target,
  texts,
} from '../../../test/fixtures.ts';
import { byWeight, leastConnections, roundRobin } from './by-weight.ts';
import { consistentHash } from './hash.ts';

const named = (...names) => Promise.all(names.map((name) => target(says(name))));
const byUser = { hash: (req) => req.headers['x-user'] };

describe.each(hosts)('balancers on $name', (host) => {
  it('spreads the turns of a heavy target between the others', async () => {
    const [a, b, c] = await named('a', 'b', 'c');
    const app = await gateway(host, [{ url: a.url, weight: 4 }, b, c]);
    expect((await texts(app, 12)).join('')).toBe('aabcaaaabcaa');
  });

  it('keeps a key on one target', async () => {
    const app = await gateway(host, await named('a', 'b', 'c'), { balancer: byUser });
    expect(new Set(await texts(app, 4, { headers: { 'x-user': 'ada' } })).size).toBe(1);
    expect(new Set(await texts(app, 3)).size).toBe(3);
  });

  it('passes over a busy target with least-connections', async () => {
    const busy = await target(hangs);
    const app = await gateway(host, [busy, await target()], { balancer: 'least-connections' });
    app.open('/');
    await expect.poll(() => busy.seen.length).toBe(1);
    expect(await texts(app, 3)).toEqual(['ok', 'ok', 'ok']);
  });
});

describe('balancers', () => {
  it.each(['round-robin', 'random', 'least-connections', { hash: (req) => req.url }])(
    '%o retries on a target that the request has not tried',
    async (balancer) => {
      const targets = [await deadTarget(), await deadTarget(), await deadTarget(), await target()];
      const app = await gateway(plainHost, targets, { balancer, health: false });
      for (let count = 0; count < 12; count++) {
        expect((await app.request(`/${count}`)).text).toBe('ok');
      }
    },
  );

  it('reaches every target at random', async () => {
    const app = await gateway(plainHost, await named('a', 'b'), { balancer: 'random' });
    expect(new Set(await texts(app, 40)).size).toBe(2);
  });

  it("gives a user's own the candidates and the request, and lets it decline", async () => {
    const backends = [await target(says('eu')), await target(says('us', 503))];
    const targets = backends.map(({ url }, at) => ({ url, meta: { path: ['/eu', '/us'][at] } }));
    const pick = (candidates, req) => candidates.find(({ meta }) => meta.path === req.url);
    const app = await gateway(plainHost, targets, { balancer: { pick } });
    expect((await app.request('/eu')).text).toBe('eu');
    expect((await app.request('/us')).text).toBe('us');
    expect((await app.request('/mars')).status).toBe(503);
    expect(app.codes()).toEqual(['ERR_PROXY_NO_TARGET']);
  });

  it.each([
    [{ pick: () => ({}) }, /none of its candidates/],
    [{ pick: async () => JSON.parse('') }, /none of its candidates/],
    [{ hash: async () => JSON.parse('') }, /not a promise/],
    [{ hash: () => JSON.parse('') }, /JSON/],
  ])('answers 500 when %o fails', async (balancer, message) => {
    const app = await gateway(plainHost, [await target()], { balancer });
    expect((await app.request('/')).status).toBe(500);
    expect(app.errors[0].message).toMatch(message);
  });
});

describe('properties of the balancers', () => {
  const targetsOf = (weights) =>
    weights.map((weight, at) => ({ info: { name: `target ${at}`, weight, active: 0 } }));
  const someTargets = fc
    .array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 12 })
    .map(targetsOf);
  const totalOf = (targets) => targets.reduce((sum, { info }) => sum + info.weight, 0);
  const countsOf = (targets, picks) =>
    targets.map((each) => picks.filter((pick) => pick === each).length);

  it('gives each target its weight in every round, whatever retries do', () => {
    const property = fc.property(someTargets, (targets) => {
      const balancer = roundRobin();
      for (let round = 0; round < 5; round++) {
        balancer.update(targets);
        const picks = Array.from({ length: totalOf(targets) }, () => {
          balancer.pickAmong(targets);
          return balancer.pick();
        });
        expect(countsOf(targets, picks)).toEqual(targets.map(({ info }) => info.weight));
      }
    });
    fc.assert(property, seeded);
  });

  it('shares the line of a random pick by weight', () => {
    const property = fc.property(someTargets, (targets) => {
      const length = totalOf(targets);
      const picks = Array.from({ length }, (_, at) => byWeight(targets)((at + 0.5) / length));
      expect(countsOf(targets, picks)).toEqual(targets.map(({ info }) => info.weight));
    });
    fc.assert(property, seeded);
  });

  it('always finds the least loaded target', () => {
    const steps = fc.array(fc.option(fc.nat(), { freq: 2 }), { size: 'medium' });
    const loadOf = ({ info }) => info.active / info.weight;
    const property = fc.property(someTargets, steps, (targets, finishes) => {
      const balancer = leastConnections();
      const open = [];
      balancer.update(targets);
      for (const finish of finishes) {
        const starts = finish === null || open.length === 0;
        const changed = starts ? balancer.pick() : open.splice(finish % open.length, 1)[0];
        if (starts) open.push(changed);
        changed.info.active += starts ? 1 : -1;
        balancer.onLoad(changed);
        expect(loadOf(balancer.pick())).toBe(Math.min(...targets.map(loadOf)));
      }
    });
    fc.assert(property, seeded);
  });

  it('hashes by weight, and moves only the keys of a target that leaves', () => {
    const targets = targetsOf([1, 1, 2, 4]);
    const keys = Array.from({ length: 8000 }, (_, key) => key);
    const balancer = consistentHash({ hash: (key) => key });
    const picksAmong = (some) => balancer.update(some) ?? keys.map(balancer.pick);

    const before = picksAmong(targets);
    for (const [at, count] of countsOf(targets, before).entries()) {
      expect(Math.abs(count / targets[at].info.weight - 1000)).toBeLessThan(100);
    }
    const rest = targets.slice(1).reverse();
    const after = picksAmong(rest);
    expect(keys.filter((key) => before[key] !== targets[0] && after[key] !== before[key])).toEqual(
      [],
    );
    expect(keys.filter((key) => balancer.pickAmong(rest, key) !== after[key])).toEqual([]);
  });
});
