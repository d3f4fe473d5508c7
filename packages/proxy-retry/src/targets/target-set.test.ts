import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import {
  deadTarget,
  gateway,
  holdingTarget,
  plainHost,
  says,
  steadyLoad,
  target,
  texts,
} from '../../test/fixtures.ts';

describe.each(hosts)('setTargets on $name', (host) => {
  it('fails no POST in a rolling replacement, and sends none twice', async () => {
    const start = () => target((_req, res) => setTimeout(() => res.end(), 2));
    const fleet = [await start(), await start(), await start()];
    const all = [...fleet];
    const app = await gateway(host, fleet);
    const load = steadyLoad(app, 8, { method: 'POST', body: 'an order' });
    for (const [index, old] of [...fleet].entries()) {
      await expect.poll(() => fleet.every(({ seen }) => seen.length > 0)).toBe(true);
      fleet[index] = await start();
      all.push(fleet[index]);
      await app.proxy.setTargets(fleet.map(({ url }) => url));
      old.server.close().closeAllConnections();
    }
    expect(await load.stop()).toEqual({ 200: all.flatMap(({ seen }) => seen).length });
  });
});

describe('setTargets', () => {
  it('keeps the health and connections of targets that stay, with their new weight', async () => {
    const [a, b, dead] = [await target(says('a')), await target(says('b')), await deadTarget()];
    const options = { health: { failures: 1, coolDown: '1h' }, keepAliveTimeout: '1h' };
    const app = await gateway(plainHost, [dead, a], options);
    await texts(app, 2);
    await app.proxy.setTargets([
      { url: `${a.url}/`, weight: 3, meta: { zone: 1 } },
      b.url,
      dead.url,
    ]);
    expect(app.proxy.targets()).toMatchObject([
      { served: 2, weight: 3, meta: { zone: 1 } },
      { served: 0 },
      { state: 'ejected' },
    ]);
    const turns = await texts(app, 40);
    expect(turns.filter((text) => text === 'a').length).toBeGreaterThanOrEqual(29);
    expect([turns.includes('b'), a.sockets.opened]).toEqual([true, 1]);
  });

  it('replaces a target whose name stays while its URL changes', async () => {
    const [old, moved] = [await holdingTarget('old'), await target(says('new'))];
    const app = await gateway(plainHost, [{ name: 'api', url: old.url }]);
    const response = app.request('/');
    await expect.poll(() => old.held.length).toBe(1);
    let isDrained = false;
    app.proxy.setTargets([{ name: 'api', url: moved.url }]).then(() => (isDrained = true));
    expect([await texts(app, 1), isDrained]).toEqual([['new'], false]);
    old.release();
    expect([(await response).text, isDrained]).toEqual(['old', true]);
  });

  it('replaces a target whose credentials or TLS settings change', async () => {
    const { port } = await target();
    const app = await gateway(plainHost, []);
    const servedAfter = async (password, servername) => {
      const url = `http://ada:${password}@127.0.0.1:${port}`;
      await app.proxy.setTargets([{ url, tls: { servername } }]);
      await app.request('/');
      return app.proxy.targets()[0].served;
    };
    const steps = [
      ['a', 'x'],
      ['a', 'x'],
      ['b', 'x'],
      ['b', 'y'],
    ];
    const counts = [];
    for (const step of steps) counts.push(await servedAfter(...step));
    expect(counts).toEqual([1, 2, 1, 1]);
  });

  it('changes nothing if the list is bad, or the proxy closed', async () => {
    const [{ url }, other] = [await target(), await deadTarget()];
    const { proxy } = await gateway(plainHost, [url]);
    expect(() => proxy.setTargets([other.url, 'nonsense'])).toThrow('"targets[1]" must be');
    expect(() => proxy.setTargets([other.url, other.url])).toThrow('"targets[1]" repeats');
    expect(() => proxy.setTargets(other.url)).toThrow('"targets" must be a list');
    expect(proxy.targets()).toMatchObject([{ url }]);
    await proxy.close();
    expect(() => proxy.setTargets([])).toThrow('The proxy is closed');
  });
});
