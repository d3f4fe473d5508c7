import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';
import { createProxy, deadTarget, gateway, plainHost, target } from '../../test/fixtures.ts';
import { proxyRetry } from '../index.ts';

const withCredentials = ({ url }) => url.replace('//', '//ada:s%C3%A9cret%40@');
const BASIC = `Basic ${Buffer.from('ada:sécret@').toString('base64')}`;

describe("credentials in a target's URL", () => {
  it("are sent in place of the client's, with probes too, and to no other target", async () => {
    const [own, other] = [await target(), await target()];
    const probe = { path: '/health', interval: 10 };
    const app = await gateway(plainHost, [withCredentials(own), other], { probe });
    const headers = { authorization: 'Bearer client' };
    for (const path of ['/a', '/b']) await app.request(path, { headers });
    const sent = ({ seen }, path) => seen.find(({ url }) => url === path)?.headers.authorization;
    expect([sent(own, '/a'), sent(other, '/b')]).toEqual([BASIC, 'Bearer client']);
    await expect.poll(() => sent(own, '/health')).toBe(BASIC);
  });

  it('show in no name, event or error', async () => {
    const attempts = recordEvents('servehttp:proxy-retry:attempt');
    const url = withCredentials(await deadTarget());
    const app = await gateway(plainHost, [url]);
    await app.request('/');
    const shown = [app.proxy.targets(), app.errors, attempts.map(({ req, ...rest }) => rest)];
    expect(attempts).toHaveLength(1);
    expect(inspect(shown, { depth: 6 })).not.toMatch(/ada:|cret|YWRh/);
    expect(await app.proxy.removeTarget(url)).toBe(true);
  });

  it.each([
    [['http://ada:secret@a?query']],
    [['ftp://ada:secret@a']],
    [['http://ada:secret/@a:port']],
    [['ada:secret@a']],
    [['http://ada:secret@a', 'http://ada:secret@a']],
    [['http://ada:secret@a', undefined]],
    [[['http://ada:secret@a']]],
    ['http://ada:secret@a'],
  ])('show in no refusal of %j', (targets) => {
    expect(() => proxyRetry({ targets })).toThrow(/^@servehttp(?!.*secret)/s);
  });
});

describe('a target', () => {
  it.each(['http://a,http://b', 'http://a:1, https://b:2', 'http://a/x;http://b', 'http://a,b'])(
    'is not the list %s',
    (text) => {
      expect(() => createProxy([text])).toThrow('not several joined by commas');
    },
  );

  it('may be a ws: URL', async () => {
    const backend = await target();
    const app = await gateway(plainHost, [`${backend.url.replace('http', 'ws')}/base`]);
    expect((await app.request('/a')).text).toBe('ok');
    expect(backend.seen[0].url).toBe('/base/a');
  });

  it("gets only the client's Via with via: false", async () => {
    const backend = await target();
    const app = await gateway(plainHost, [backend], { via: false });
    for (const headers of [{}, { via: '1.1 cdn' }]) await app.request('/', { headers });
    expect(backend.seen.map(({ headers }) => headers.via)).toEqual([undefined, '1.1 cdn']);
  });
});

it.each(hosts)('on $name, a base path gets a slash only if the client sent one', async (host) => {
  const backend = await target();
  const targets = [`${backend.url}/graphql`];
  const mount = (router) => void router.use('/graphql', createProxy(targets));
  const app =
    host.kind === 'express' || host.name === 'fastify middie'
      ? await host.serve([], { express: mount, fastify: mount })
      : await gateway(host, targets, { rewrite: { '/graphql*': '$1' } });
  const paths = ['/graphql', '/graphql?q=1/', '/graphql/', '/graphql/?q=1', '/graphql/a'];
  for (const path of paths) await app.request(path);
  expect(backend.seen.map(({ url }) => url)).toEqual(paths);
});
