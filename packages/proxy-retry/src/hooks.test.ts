import { deflateRawSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import { deadTarget, gateway, plainHost, says, target } from '../test/fixtures.ts';

const never = () => new Promise(() => {});
const rejects = () => Promise.reject(Object.assign(new Error('No'), { status: 418 }));

describe.each(hosts)('hooks on $name', (host) => {
  it('runs modifyRequest for each attempt, on a fresh draft', async () => {
    const backends = [await target(says('', 503)), await target()];
    const targets = backends.map(({ url }, id) => ({ url: `${url}/base`, meta: { id } }));
    const app = await gateway(host, targets, {
      async modifyRequest(request, req) {
        request.path += `/${await request.target.meta.id}`;
        request.headers['X-Method'] = req.method;
        request.headers['content-length'] = 1;
        request.headers.host = undefined;
        delete request.headers.cookie;
      },
    });
    await app.request('/a', { method: 'PUT', headers: { cookie: 'a=1' }, body: 'data' });
    for (const [id, { seen, port }] of backends.entries()) {
      const headers = { 'x-method': 'PUT', host: `127.0.0.1:${port}` };
      expect(seen).toMatchObject([{ url: `/base/a/${id}`, text: 'data', headers }]);
      expect(seen[0].headers).not.toHaveProperty('cookie');
    }
  });

  it('lets modifyResponse change the status and headers of the one response that is sent', async () => {
    const statuses = [];
    const headers = { server: 'secret', 'set-cookie': ['a=1'] };
    const targets = [await target(says('', 503)), await target(says('body', 200, headers))];
    const app = await gateway(host, targets, {
      async modifyResponse(response) {
        statuses.push(await response.status);
        response.status = 203;
        response.headers['set-cookie'].push('b=2');
        delete response.headers.server;
      },
    });
    const response = await app.request('/');
    expect(response).toMatchObject({ status: 203, text: 'body' });
    expect(response.headers['set-cookie']).toEqual(['a=1', 'b=2']);
    expect([statuses, response.headers.server]).toEqual([[200], undefined]);
  });

  it('lets modifyResponse read a compressed body, and keep or replace it', async () => {
    const compressed = gzipSync('café');
    const headers = { 'content-encoding': 'gzip', etag: '"1"' };
    const app = await gateway(host, [await target(says(compressed, 200, headers))], {
      async modifyResponse(response, req) {
        const text = String(await response.readBody());
        if (req.url === '/loud') response.body = text.toUpperCase();
      },
    });
    expect(await app.request('/')).toMatchObject({ body: compressed, headers });
    const loud = await app.request('/loud');
    expect(loud).toMatchObject({ text: 'CAFÉ', headers: { 'content-length': '5' } });
    for (const name in headers) expect(loud.headers).not.toHaveProperty(name);
  });

  it.each(['modifyRequest', 'modifyResponse'])('passes on the error of %s', async (hook) => {
    const backend = await target((_req, res) => res.write('endless'));
    const app = await gateway(host, [backend], { [hook]: rejects });
    expect((await app.request('/')).status).toBe(418);
    await expect.poll(() => backend.sockets.open).toBe(0);
    expect(app.proxy.targets()).toMatchObject([{ active: 0, failures: 0 }]);
  });

  it('lets errorHandler answer, pass on or throw', async () => {
    const app = await gateway(host, [await deadTarget()], {
      errorHandler(error, req, res, next) {
        if (req.url === '/answer') return res.writeHead(200).end(error.cause.code);
        return req.url === '/next' ? next() : rejects();
      },
    });
    expect((await app.request('/answer')).text).toBe('ECONNREFUSED');
    expect((await app.request('/next')).text).toBe('not proxied');
    expect((await app.request('/throw')).status).toBe(418);
  });
});

describe('hooks', () => {
  it.each(['modifyRequest', 'modifyResponse', 'retryFilter'])(
    'answers 504 when %s never settles',
    async (hook) => {
      const options = { [hook]: never, deadline: 100, retryCount: 1 };
      const app = await gateway(plainHost, [await target(says('', 503))], options);
      expect((await app.request('/')).status).toBe(504);
      expect(app.proxy.targets()[0].active).toBe(0);
    },
  );

  it.each([
    ['large', says('x'.repeat(2000)), 'RESPONSE_TOO_LARGE'],
    ['large inside', says(gzipSync('x'.repeat(2000)), 200, { 'content-encoding': 'gzip' })],
    ['damaged', says('x', 200, { 'content-encoding': 'gzip' }), 'BAD_RESPONSE'],
    ['cut short', (req, res) => res.write('x', () => req.socket.destroy()), 'RESET'],
  ])('rejects readBody for a body that is %s', async (_name, answer, code) => {
    const modifyResponse = (response) => response.readBody();
    const app = await gateway(plainHost, [await target(answer)], {
      modifyResponse,
      maxBodySize: 1000,
    });
    expect((await app.request('/')).status).toBe(502);
    expect(app.codes()).toEqual([`ERR_PROXY_${code ?? 'RESPONSE_TOO_LARGE'}`]);
  });

  it('reads a deflate body that lacks its zlib wrapper', async () => {
    const backend = await target(
      says(deflateRawSync('café'), 200, { 'content-encoding': 'deflate' }),
    );
    const app = await gateway(plainHost, [backend], {
      async modifyResponse(response) {
        response.body = await response.readBody();
      },
    });
    expect((await app.request('/')).text).toBe('café');
  });

  it('still streams a body that was too large to read', async () => {
    const page = 'x'.repeat(3_000_000);
    const modifyResponse = (response) => response.readBody().catch(() => {});
    const app = await gateway(plainHost, [await target(says(page))], { modifyResponse });
    expect((await app.request('/')).text === page).toBe(true);
  });

  it('rejects readBody when the client leaves', async () => {
    const started = deferred();
    const modifyResponse = (response) => started.resolve([response.readBody()]);
    const backend = await target((_req, res) => res.write('endless'));
    const app = await gateway(plainHost, [backend], {
      modifyResponse: (response) => modifyResponse(response) ?? never(),
    });
    const { abort } = app.open('/');
    const [reading] = await started.promise;
    abort();
    await expect(reading).rejects.toMatchObject({ code: 'ERR_PROXY_RESET' });
  });

  it.each([
    [{ status: 204 }, 204, ''],
    [{ body: 'other' }, 200, 'other'],
    [{ status: 99 }, 500],
    [{ headers: { a: 'b\r\nSmuggled: 1' } }, 500],
    [{ headers: { 'a: b\r\nSmuggled': '1' } }, 500],
  ])('lets go of the target when modifyResponse sets %j', async (changes, status, text) => {
    const backend = await target((_req, res) => res.write('endless'));
    const modifyResponse = (response) => Object.assign(response, changes);
    const response = await (await gateway(plainHost, [backend], { modifyResponse })).request('/');
    expect(response).toMatchObject({ status, text: text ?? expect.any(String) });
    expect(response.headers).not.toHaveProperty('smuggled');
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it('publishes attempts, errors and the failures of hooks that only advise', async () => {
    const [attempts, errors, hookErrors] = ['attempt', 'error', 'hook-error'].map((event) =>
      recordEvents(`servehttp:proxy-retry:${event}`),
    );
    const [busy, dead] = [await target(says('', 503)), await deadTarget()];
    await (await gateway(plainHost, [busy, dead], { onRetry: rejects })).request('/');
    await (await gateway(plainHost, [dead])).request('/');
    const refused = { target: { url: dead.url }, error: { code: 'ECONNREFUSED' } };
    expect(attempts).toMatchObject([
      { attempt: 1, status: 503, duration: expect.any(Number) },
      { attempt: 2, ...refused },
      { attempt: 1, ...refused },
    ]);
    expect(errors).toMatchObject([{ error: { code: 'ERR_PROXY_UNREACHABLE' } }]);
    expect(hookErrors).toMatchObject([{ hook: 'onRetry' }]);
  });
});
