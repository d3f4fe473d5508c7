import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { fastifyHook } from '@servehttp/mount';
import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { createProxy, gateway, says, target } from '../../test/fixtures.ts';

const JSON_TYPE = { 'content-type': 'application/json' };
const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' };

/** Mounts the proxy after the host's own parsers. */
function afterParsers(host, proxy) {
  const parse = async (req, _res, next) => {
    req.body = JSON.parse(await buffer(req));
    next();
  };
  return host.serve([], {
    raw: [parse, proxy],
    express: (app, express) =>
      app.use(express.json(), express.urlencoded({ extended: true }), express.raw(), proxy),
    fastify: (app) => app.all('/*', { preHandler: fastifyHook(proxy) }, () => 'not proxied'),
  });
}

describe.each(hosts)('a body that was read before the proxy on $name', (host) => {
  it('arrives with a true length, and again on a retry', async () => {
    const targets = [await target(says('', 503)), await target()];
    const app = await afterParsers(host, createProxy(targets));
    for (const method of ['PUT', 'POST']) {
      await app.request('/', { method, headers: JSON_TYPE, body: ['{ "name": ', '"Zoë" }'] });
    }
    const seen = targets.flatMap((each) => each.seen);
    expect(seen.map(({ method }) => method).sort()).toEqual(['POST', 'PUT', 'PUT']);
    for (const each of seen) {
      expect(each).toMatchObject({ text: '{"name":"Zoë"}', headers: { 'content-length': '15' } });
    }
  });

  it('is an error that names the cause if it cannot be rebuilt', async () => {
    const backend = await target();
    const swallow = (req, _res, next) => req.resume().on('end', next);
    const app = await gateway(host, [backend], { before: [swallow] });
    expect((await app.request('/', { method: 'POST', body: 'gone' })).status).toBe(500);
    expect(app.errors).toMatchObject([{ code: 'ERR_PROXY_BODY_CONSUMED' }]);
    expect(app.errors[0].message).toMatch(/mount the proxy before the parser/);
    expect(backend.sockets.opened).toBe(0);
  });
});

describe.each(hostsOfKind('express'))('the parsers of $name', (host) => {
  const gzipped = { 'content-encoding': 'gzip' };
  const binary = { 'content-type': 'application/octet-stream' };

  it.each([
    ['a form', FORM_TYPE, 'a=1&a=2&b[c]=x+%C3%A9', 'a=1&a=2&b%5Bc%5D=x+%C3%A9'],
    ['compressed JSON', { ...JSON_TYPE, ...gzipped }, gzipSync('[1]'), '[1]'],
    ['compressed bytes', { ...binary, ...gzipped }, gzipSync('bytes'), 'bytes'],
    ['a type that none of them takes', { 'content-type': 'text/csv' }, 'a,b', 'a,b'],
    ['no bytes', JSON_TYPE, '', ''],
  ])('let %s through', async (_name, headers, body, text) => {
    const backend = await target();
    const app = await afterParsers(host, createProxy([backend]));
    await app.request('/', { method: 'POST', headers, body });
    expect(backend.seen).toMatchObject([
      { text, headers: { 'content-type': headers['content-type'] } },
    ]);
    expect(backend.seen[0].headers).not.toHaveProperty('content-encoding');
  });
});
