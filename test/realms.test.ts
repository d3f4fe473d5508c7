// Under Jest, an application and Node's own modules have different built-in classes.
import { runInNewContext } from 'node:vm';
import { rateLimit } from '@servehttp/rate-limit';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { describe, expect, it, vi } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { serveWithErrorHandler } from '#test/routes';

const foreignError = () => runInNewContext('Object.assign(new Error("Taken"), { status: 409 })');

describe.each(hosts)('values of another realm on $name', (host) => {
  const sending = (api, value) =>
    serveWithErrorHandler(host, [], (_req, res) => api.send(res, value), recover());

  it("respond sends an encoder's bytes", async () => {
    const api = respond({ formats: { 'image/png': () => runInNewContext('Uint8Array.of(1, 2)') } });
    const { body } = await (await sending(api, 1)).request('/', {
      headers: { accept: 'image/png' },
    });
    expect([...body]).toEqual([1, 2]);
  });

  it('respond destroys a stream that it does not read', async () => {
    const stream = { pipe() {}, destroy: vi.fn(), async *[Symbol.asyncIterator]() {} };
    await (await sending(respond(), stream)).request('/', { method: 'HEAD' });
    expect(stream.destroy).toHaveBeenCalledOnce();
  });

  it("rateLimit falls back when a store's promise rejects", async () => {
    const store = { consume: () => runInNewContext('Promise.reject(new Error("down"))') };
    const app = await host.serve([rateLimit({ limit: 1, store })], (_req, res) => res.end());
    expect([(await app.request('/')).status, (await app.request('/')).status]).toEqual([200, 429]);
  });
});

describe.each(hostsOfKind('fastify'))('an error of another realm on $name', (host) => {
  const fail = () => Promise.reject(foreignError());

  it.each([
    ['respond', (app) => app.get('/', (_request, reply) => respond().send(reply, fail))],
    [
      'a recover that skips it',
      (app) => app.setErrorHandler(recover({ skip: () => true })).get('/', fail),
    ],
  ])('keeps its status and message through %s', async (_name, fastify) => {
    const { status, text } = await (await host.serve([], { fastify })).request('/');
    expect([status, JSON.parse(text).message]).toEqual([409, 'Taken']);
  });
});
