import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import { drops, gateway, hangs, plainHost, says, target } from '../../test/fixtures.ts';

const hedge = { delay: 5 };
const balancer = { pick: ([first]) => first };

/** A target that leaves its answer to the test. */
async function waiting() {
  const { promise, resolve } = deferred();
  return { ...(await target((_req, res) => resolve(res))), asked: promise };
}

describe.each(hosts)('hedging on $name', (host) => {
  it.each([0, 1])('takes the answer of attempt %i, and cancels the other', async (winner) => {
    const hedges = recordEvents('servehttp:proxy-retry:hedge');
    const targets = [await waiting(), await waiting()];
    const app = await gateway(host, targets, { hedge });
    const response = app.request('/');
    (await Promise.all(targets.map(({ asked }) => asked)))[winner].end('first');
    expect((await response).text).toBe('first');
    await expect.poll(() => targets[1 - winner].sockets.open).toBe(0);
    expect(hedges).toMatchObject([{ target: { url: targets[1].url } }]);
    const unmarked = { active: 0, failures: 0 };
    expect(app.proxy.targets()).toMatchObject([unmarked, unmarked]);
  });
});

describe('hedging', () => {
  it.each([
    ['a POST', { method: 'POST' }, {}],
    ['a PUT', { method: 'PUT' }, {}],
    ['a GET with a body', { body: 'query' }, {}],
    ['a request over the budget', {}, { budget: { ratio: 0, minPerSecond: 0 } }],
  ])('leaves %s to one target', async (_name, request, options) => {
    const slow = await target((_req, res) => setTimeout(() => res.end('slow'), 50));
    const app = await gateway(plainHost, [slow, await target()], { hedge, ...options });
    expect((await app.request('/', request)).text).toBe('slow');
    expect(app.proxy.targets()[1].attempts).toBe(0);
  });

  it('does not hedge a response that has begun', async () => {
    const slow = await target((_req, res) => {
      res.write('slow');
      setTimeout(() => res.end(), 2300);
    });
    const app = await gateway(plainHost, [slow, await target()], { hedge: { delay: 2000 } });
    await app.request('/');
    expect(app.proxy.targets()[1].attempts).toBe(0);
  });

  it.each([
    ['is refused with 503', says('', 503)],
    ['is dropped', drops],
  ])('waits for the first attempt when the hedge %s', async (_name, answer) => {
    const first = await waiting();
    const app = await gateway(plainHost, [first, await target(answer)], { hedge });
    const response = app.request('/');
    await expect.poll(() => app.proxy.targets()[1].failures).toBe(1);
    (await first.asked).end('worth the wait');
    expect((await response).text).toBe('worth the wait');
  });

  it('retries when both fail', async () => {
    const targets = [await waiting(), await waiting()];
    const app = await gateway(plainHost, [...targets, await target()], { hedge, balancer });
    const response = app.request('/');
    for (const res of await Promise.all(targets.map(({ asked }) => asked))) res.destroy();
    expect((await response).text).toBe('ok');
  });

  it('cancels both when the client leaves', async () => {
    const targets = [await waiting(), await waiting()];
    const { abort } = (await gateway(plainHost, targets, { hedge })).open('/');
    await Promise.all(targets.map(({ asked }) => asked));
    abort();
    await expect.poll(() => targets.map(({ sockets }) => sockets.open)).toEqual([0, 0]);
  });

  it('ejects a target that is outrun time after time', async () => {
    const options = { hedge, balancer, health: { failures: 2, coolDown: '1h' } };
    const app = await gateway(plainHost, [await target(hangs), await target()], options);
    for (let count = 0; count < 4; count++) await app.request('/');
    expect(app.proxy.targets()[0]).toMatchObject({ state: 'ejected', attempts: 2 });
  });
});
