import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { recordEvents, seeded } from '#test/observe';
import { deadTarget, gateway, hangs, plainHost, says, target, texts } from '../../test/fixtures.ts';
import { Health } from './health.ts';

/** A target whose `answer` can be changed. */
async function moody(answer) {
  const backend = await target((req, res) => backend.answer(req, res));
  return Object.assign(backend, { answer });
}

const firstOf = (app) => app.proxy.targets()[0];

describe.each(hosts)('health on $name', (host) => {
  it('ejects a failing target and restores it, unseen by clients', async () => {
    const [ejections, restorations] = ['eject', 'restore'].map((event) =>
      recordEvents(`servehttp:proxy-retry:${event}`),
    );
    const flaky = await moody(says('', 503));
    const app = await gateway(host, [flaky, await target()], { health: { coolDown: 20 } });
    const stateAfterRequest = async () => {
      const { status } = await app.request('/');
      statuses.add(status);
      return firstOf(app).state;
    };
    const statuses = new Set();
    await expect.poll(stateAfterRequest).toBe('ejected');
    expect(flaky.seen).toHaveLength(5);
    flaky.answer = says('back');
    await expect.poll(stateAfterRequest).toBe('warming');
    expect([...statuses]).toEqual([200]);
    expect(ejections).toMatchObject([{ target: { url: flaky.url }, reason: 'requests' }]);
    expect(restorations).toMatchObject([{ target: { url: flaky.url } }]);
  });

  it('still tries targets when all are ejected', async () => {
    const only = await moody(says('', 503));
    const app = await gateway(host, [only], { health: { failures: 1, coolDown: '1h' } });
    await app.request('/');
    expect(firstOf(app).state).toBe('ejected');
    only.answer = says('back');
    expect((await app.request('/')).text).toBe('back');
    expect(firstOf(app).restorations).toBe(1);
  });
});

describe('passive health', () => {
  it('sends nothing to a target while it cools down', async () => {
    const health = { failures: 2, coolDown: '1h' };
    const app = await gateway(plainHost, [await deadTarget(), await target()], { health });
    await texts(app, 20);
    expect(app.proxy.targets()).toMatchObject([
      { state: 'ejected', attempts: 2, failures: 2, retried: 2, served: 0, ejections: 1 },
      { state: 'healthy', attempts: 20, failures: 0, served: 20 },
    ]);
  });

  it.each([
    ['500', says('', 500), undefined],
    ['503 with health off', says('', 503), false],
  ])('does not eject for %s', async (_name, answer, health) => {
    const app = await gateway(plainHost, [await target(answer)], { health });
    await texts(app, 8);
    expect(firstOf(app).state).toBe('healthy');
  });

  it('allows one trial at a time, and another if its client leaves', async () => {
    const flaky = await moody(says('', 503));
    const balancer = { pick: ([first]) => first };
    const health = { failures: 1, coolDown: 1 };
    const app = await gateway(plainHost, [flaky, await target()], { health, balancer });
    await app.request('/');
    flaky.answer = hangs;
    for (const trials of [1, 2]) {
      const clients = [];
      await expect.poll(() => clients.push(app.open('/')) && flaky.seen.length).toBe(1 + trials);
      expect(await texts(app, 3)).toEqual(['ok', 'ok', 'ok']);
      for (const { abort } of clients) abort();
      await expect.poll(() => firstOf(app).active).toBe(0);
    }
  });

  it('gives a restored target a tenth of its turns at first', async () => {
    const flaky = await moody(says('', 503));
    const health = { failures: 1, coolDown: 1, slowStart: '1h' };
    const app = await gateway(plainHost, [flaky, await target()], { health });
    await app.request('/');
    flaky.answer = says('back');
    await expect.poll(async () => (await app.request('/')).text).toBe('back');
    expect((await texts(app, 70)).filter((text) => text === 'back')).toHaveLength(3);
  });
});

describe('probes', () => {
  const probe = { path: '/health', interval: 5, timeout: 300 };

  it.each([
    ['500', says('', 500)],
    ['silence', hangs],
  ])('eject a target for %s, and alone restore it', async (_name, answer) => {
    const ejections = recordEvents('servehttp:proxy-retry:eject');
    const sick = await moody(answer);
    const targets = [`${sick.url}/base`];
    const app = await gateway(plainHost, targets, { probe, health: { coolDown: 1 } });
    await expect.poll(() => firstOf(app).state).toBe('ejected');
    expect(ejections).toMatchObject([{ reason: 'probe' }]);
    await expect.poll(() => sick.seen[1]).toMatchObject({ method: 'GET', url: '/base/health' });

    sick.answer = (req, res) => (req.url === '/base/' ? res.end('served') : answer(req, res));
    expect([(await app.request('/')).text, firstOf(app).state]).toEqual(['served', 'ejected']);
    sick.answer = says('', 302);
    await expect.poll(() => firstOf(app).state).toBe('warming');
  });

  it('overlook a single failure, and stop with the proxy', async () => {
    const backend = await target((_req, res) =>
      res.writeHead(backend.seen.length % 2 ? 500 : 200).end(),
    );
    const app = await gateway(plainHost, [backend], { probe: { ...probe, timeout: '20s' } });
    await expect.poll(() => backend.seen.length).toBeGreaterThan(6);
    expect(firstOf(app)).toMatchObject({ ejections: 0, attempts: 0 });

    await app.proxy.close();
    const witness = await target();
    await gateway(plainHost, [witness], { probe });
    await expect.poll(() => witness.seen.length).toBeGreaterThan(1);
    const { opened } = backend.sockets;
    await expect.poll(() => witness.seen.length).toBeGreaterThan(witness.seen.length + 4);
    expect(backend.sockets).toEqual({ opened, open: 0 });
  });
});

describe('the state of one target', () => {
  function create() {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const told = [];
    const health = new Health(
      { failures: 2, coolDown: 1000, maxCoolDown: 60_000, slowStart: 1000 },
      { onChange() {}, onEject: () => told.push('out'), onRestore: () => told.push('in') },
    );
    return { health, told };
  }

  it('counts only failures in a row', () => {
    const { health } = create();
    for (let count = 0; count < 3; count++) {
      health.failed(health.begin());
      expect(health.isEjected).toBe(false);
      health.succeeded();
    }
  });

  it('doubles the cool-down after each failed trial, up to its cap', () => {
    const { health } = create();
    health.failed(health.begin());
    for (const seconds of [1, 2, 4, 8, 16, 32, 60, 60]) {
      health.failed(health.begin());
      vi.advanceTimersByTime(seconds * 1000 - 1);
      expect(health.isAvailable).toBe(false);
      vi.advanceTimersByTime(1);
      expect(health.isAvailable).toBe(true);
    }
  });

  it('can never be stranded, and tells of ejections and returns in turn', () => {
    const outcomes = ['answered', 'failed', 'failed', 'abandoned'];
    const step = fc.tuple(
      fc.constantFrom('begin', 'begin', 'wait', 'probe', ...outcomes),
      fc.nat(),
    );
    const property = fc.property(fc.array(step, { size: 'medium' }), (steps) => {
      const { health, told } = create();
      const open = [];
      for (const [action, number] of steps) {
        if (action === 'begin') open.push(health.begin());
        else if (action === 'wait') vi.advanceTimersByTime(number % 4000);
        else if (action === 'probe') health.probed(number % 4 > 0);
        else if (open.length > 0) health[action](open.splice(number % open.length, 1)[0]);
        expect(told.length % 2 === 1).toBe(health.isEjected);
      }
      for (const role of open) health.abandoned(role);
      health.probed(true);
      vi.advanceTimersByTime(60_000);
      expect(health.isAvailable).toBe(true);
      expect(told.join('')).toMatch(/^(outin)*(out)?$/);
    });
    fc.assert(property, seeded);
  });
});
