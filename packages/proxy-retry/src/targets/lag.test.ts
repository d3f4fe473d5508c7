import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { seeded } from '#test/observe';
import { gateway, plainHost, steadyLoad, target, texts } from '../../test/fixtures.ts';
import { readSettings } from '../options/settings.ts';
import { TargetSet } from './target-set.ts';

/** A target that answers nothing while it `isFrozen`. */
async function freezable() {
  const held = [];
  const backend = await target((_req, res) => (backend.isFrozen ? held.push(res) : res.end()));
  function thaw() {
    backend.isFrozen = false;
    for (const res of held.splice(0)) res.end();
  }
  return Object.assign(backend, { isFrozen: true, held, thaw });
}

describe.each(hosts)('a frozen target on $name', (host) => {
  it('leaves the traffic to the others, and takes its share again when it thaws', async () => {
    const frozen = await freezable();
    const app = await gateway(host, [frozen, await target(), await target()]);
    const load = steadyLoad(app, 24, { method: 'POST', body: 'an order' });
    // In plain turns, every client would be waiting on it after 48 answers.
    await expect.poll(() => load.statuses[200]).toBeGreaterThan(150);
    await expect
      .poll(() => app.proxy.targets()[0])
      .toMatchObject({ isLagging: true, state: 'healthy' });
    frozen.thaw();
    await expect.poll(() => frozen.seen.length).toBeGreaterThan(30);
    expect(Object.keys(await load.stop())).toEqual(['200']);
  });
});

describe('a frozen target', () => {
  it('keeps its turns with health: false', async () => {
    const frozen = await freezable();
    const app = await gateway(plainHost, [frozen, await target()], { health: false });
    steadyLoad(app, 12);
    await expect.poll(() => frozen.held.length).toBe(12);
    expect(app.proxy.targets()[0]).toMatchObject({ isLagging: false });
  });

  it('keeps its pinned requests', async () => {
    const frozen = await freezable();
    frozen.thaw();
    const app = await gateway(plainHost, [frozen, await target()], { balancer: { cookie: 'r' } });
    const [cookie] = (await app.request('/')).headers['set-cookie'][0].split(';');
    frozen.isFrozen = true;
    const pinned = { headers: { cookie } };
    steadyLoad(app, 4, pinned);
    await expect.poll(() => frozen.held.length).toBe(4);
    const load = steadyLoad(app, 8);
    await expect.poll(() => app.proxy.targets()[0].isLagging).toBe(true);
    app.open('/pinned', pinned);
    await expect.poll(() => frozen.seen.map(({ url }) => url)).toContain('/pinned');
    frozen.thaw();
    await load.stop();
    expect(await texts(app, 1, pinned)).toEqual(['']);
  });
});

/**
 * Runs the real choice of targets on a simulated clock, with clients that each send one request
 * after another. `latency(index, time, number)` is how long a target takes over a request.
 */
function simulate({
  latency,
  clients = 32,
  duration = 1000,
  weights = [1, 1, 1],
  status,
  ...options
}) {
  const targets = weights.map((weight, index) => ({
    url: `http://127.0.0.1:${index + 1}`,
    weight,
  }));
  const set = new TargetSet(readSettings({ targets, ...options }));
  const all = set.all();
  const log = [];
  const open = [];
  function send(time) {
    const chosen = set.pick({}, time, undefined);
    const index = all.indexOf(chosen);
    const took = latency(index, time, log.length);
    chosen.lag.begin(time);
    chosen.acquire();
    log.push({ index, time, took });
    const endsAt = time + took;
    const place = open.findIndex((other) => other.endsAt > endsAt);
    open.splice(place === -1 ? open.length : place, 0, { chosen, index, took, endsAt });
  }
  while (open.length < clients) send(0);
  while (open[0].endsAt < duration) {
    const { chosen, index, took, endsAt } = open.shift();
    if (status?.(index) >= 400) chosen.lag.failed();
    else chosen.lag.answered(took);
    chosen.release();
    send(endsAt);
  }
  const shares = (since = 0) => {
    const recent = log.filter(({ time }) => time >= since);
    return all.map(
      (_, index) => recent.filter((each) => each.index === index).length / recent.length,
    );
  };
  return { log, shares, stranded: open.filter(({ took }) => took === Infinity).length };
}

/** Repeatable noise from 0 up to 1. */
const noise = (number) => (Math.sin(number * 12.9898) * 43_758.5453 + 1e6) % 1;
const near = (shares, digits = 1) => shares.map((share) => expect.closeTo(share, digits));
const thirds = [1 / 3, 1 / 3, 1 / 3];

describe('in simulation', () => {
  it.each([
    ['round-robin', 3, 32, 17],
    ['round-robin', 2, 32, 22],
    ['round-robin', 10, 32, 9],
    ['round-robin', 3, 12, 9],
    ['random', 3, 32, 19],
    ['least-connections', 3, 32, 15],
  ])('%s over %i targets loses few of %i clients to a freeze', (balancer, count, clients, most) => {
    let draws = 0;
    const random = vi.spyOn(Math, 'random').mockImplementation(() => noise(++draws));
    onTestFinished(() => random.mockRestore());
    const latency = (index, time, number) =>
      index === 0 && time > 200 ? Infinity : 8 + 8 * noise(number);
    const weights = Array(count).fill(1);
    const { stranded } = simulate({ latency, balancer, weights, clients, duration: 5200 });
    expect(stranded).toBeLessThanOrEqual(most);
  });

  it.each([1, 4, 32, 200])(
    'a slow target gets few of the requests of %i clients, until it recovers',
    (clients) => {
      const latency = (index, time, number) =>
        (index === 0 && time < 6000 ? 500 : 5) * (1 + noise(number) / 5) * (clients > 32 ? 4 : 1);
      const { log, shares } = simulate({ latency, clients, duration: 10_000 });
      const before = log.filter(({ time }) => time < 6000);
      expect(before.filter(({ index }) => index === 0).length / before.length).toBeLessThan(0.05);
      expect(shares(9000)).toEqual(near(thirds));
    },
  );

  it.each([
    ['a fleet that turns slow all over', (_index, time) => (time < 300 ? 5 : 900)],
    ['a stall of the proxy itself', (_index, time) => (time % 5000 > 4980 ? 700 : 20)],
    ['a target that is four times slower', (index) => (index === 0 ? 100 : 25)],
    ['a slow route', (_index, _time, number) => (noise(number) < 0.1 ? 1000 : 5)],
    ['a slow route on every third request', (_index, _time, number) => (number % 3 ? 5 : 200)],
    ['long polls', (_index, _time, number) => (noise(number) < 0.5 ? 2500 : 5)],
    [
      'pauses of each target in turn',
      (index, time) => (Math.floor(time / 60) % 9 === index * 3 ? 80 : 20),
    ],
  ])('shares stay even with %s', (_name, latency) => {
    expect(simulate({ latency, duration: 20_000 }).shares()).toEqual(near(thirds));
  });

  it('a target that fails quickly draws no traffic from a slower one', () => {
    const latency = (index) => (index === 0 ? 1 : 100);
    const status = (index) => (index === 0 ? 500 : 200);
    expect(simulate({ latency, status, weights: [1, 1] }).shares()).toEqual(near([0.5, 0.5], 2));
  });

  it('healthy targets get the shares of their weights', () => {
    const fleet = fc.array(
      fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 30 })),
      { minLength: 2, maxLength: 6 },
    );
    const property = fc.property(fleet, fc.integer({ min: 1, max: 64 }), (targets, clients) => {
      const weights = targets.map(([weight]) => weight);
      const total = weights.reduce((sum, weight) => sum + weight);
      const latency = (index, _time, number) => -targets[index][1] * Math.log(1 - noise(number));
      const { shares } = simulate({ latency, weights, clients, duration: 60_000 / clients });
      expect(shares()).toEqual(
        near(
          weights.map((weight) => weight / total),
          2,
        ),
      );
    });
    fc.assert(property, { ...seeded, numRuns: 40 });
  });
});
