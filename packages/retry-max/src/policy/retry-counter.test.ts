import { describe, expect, it, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';
import {
  answer,
  everyForm,
  ok,
  quick,
  serveWithErrorHandler,
  steps,
  throwing,
  unavailable,
} from '../../test/support.ts';
import { memoryRetryStore, retryMax } from '../index.ts';

const spyStore = (allowAttempt = () => true, resetAttempts = () => {}) => ({
  allowAttempt: vi.fn(allowAttempt),
  resetAttempts: vi.fn(resetAttempts),
});
const never = () => new Promise(() => {});
const failing = { headers: { 'x-fail': '1' } };
const failsOnDemand = (req, res) => (req.headers['x-fail'] ? unavailable : ok)(req, res);

describe.each(everyForm(hosts))('stores and hooks, $name', ({ serve, host, isWrapping }) => {
  it('asks before each retry, and resets on success without waiting', async () => {
    const store = spyStore(async () => true, never);
    const app = await serve({ store }, steps(unavailable, unavailable, ok));
    expect((await app.request('/', { headers: { 'x-forwarded-for': '192.0.2.1' } })).text).toBe(
      'ok',
    );
    expect(store.allowAttempt.mock.calls).toEqual([['127.0.0.1'], ['127.0.0.1']]);
    expect(store.resetAttempts.mock.calls).toEqual([['127.0.0.1']]);
  });

  it('believes X-Forwarded-For from a trusted proxy', async () => {
    const store = spyStore();
    const app = await serve({ store, trustProxy: 'loopback' }, steps(unavailable, ok));
    await app.request('/', { headers: { 'x-forwarded-for': '192.0.2.1' } });
    expect(store.allowAttempt.mock.calls).toEqual([['192.0.2.1']]);
  });

  it('spares the store healthy traffic, but for one reset after a failure', async () => {
    const store = spyStore(() => false);
    const app = await serve({ store }, failsOnDemand);
    await app.request();
    expect(store.allowAttempt.mock.calls.length + store.resetAttempts.mock.calls.length).toBe(0);
    await app.request('/', failing);
    for (let count = 0; count < 3; count++) await app.request();
    expect(store.resetAttempts).toHaveBeenCalledTimes(1);
  });

  it('caps retries across requests, for each identifier', async () => {
    const retries = recordEvents('servehttp:retry-max:retry');
    const store = memoryRetryStore({ maxRetries: 3, expiresIn: '1h' });
    const identifierExtractor = async (req) => req.headers['x-user'] ?? 'anyone';
    const app = await serve({ store, identifierExtractor }, failsOnDemand);
    await Promise.all(Array.from({ length: 8 }, () => app.request('/', failing)));
    expect(retries).toHaveLength(3);
    await app.request('/', { headers: { 'x-fail': '1', 'x-user': 'other' } });
    expect(retries).toHaveLength(6);
    await app.request();
    await app.request('/', failing);
    expect(retries).toHaveLength(9);
  });

  it.each([
    ['throws', { store: spyStore(throwing({ code: 'DOWN' })) }, 'DOWN'],
    ['hangs', { store: spyStore(never), storeTimeout: 10 }, 'ERR_RETRY_STORE_TIMEOUT'],
    ['returns no boolean', { store: spyStore(() => 'no') }, 'ERR_RETRY_STORE_ANSWER'],
    ['gets no identifier', { store: spyStore(), identifierExtractor() {} }, 'ERR_RETRY_IDENTIFIER'],
  ])('sends the original failure if the store %s', async (_case, options, code) => {
    const errors = recordEvents('servehttp:retry-max:store-error');
    const app = await serve(options, steps(answer(503, 'first', { 'x-first': '1' }), ok));
    expect(await app.request()).toMatchObject({
      status: 503,
      text: 'first',
      headers: { 'x-first': '1' },
    });
    expect(errors.map(({ error }) => error.code)).toEqual([code]);
  });

  const refusals = [
    ['attempts', 'denyHandler', { maxAttempts: 2 }],
    ['store', 'denyHandler', { store: spyStore(() => false) }],
    ['DOWN', 'errorHandler', { store: spyStore(async () => throwing({ code: 'DOWN' })()) }],
  ];
  describe.each(refusals)('for %s, %s', (reason, hook, options) => {
    const fail = answer(503, 'failure', { 'x-failed': '1' });
    const cors = (_req, res, next) => next(void res.setHeader('x-cors', '*'));

    it('answers, even late', async () => {
      const handle = async (cause, req, res) => {
        await new Promise(setImmediate);
        answer(429, cause.reason ?? cause.code)(req, res);
      };
      for (const handler of [fail, throwing()]) {
        const app = await serve({ ...options, [hook]: handle }, handler, [cors]);
        const { status, text, headers } = await app.request();
        expect([status, text]).toEqual([429, reason]);
        expect([headers['x-cors'], headers['x-failed']]).toEqual(['*', undefined]);
      }
    });

    it('lets the failure go out by next()', async () => {
      const app = await serve({ ...options, [hook]: (_cause, _req, _res, next) => next() }, fail);
      expect(await app.request()).toMatchObject({ status: 503, text: 'failure' });
    });

    it('reaches the error handling of the host by next(error) or a throw', async () => {
      const error = Object.assign(new Error('denied'), { status: 429 });
      for (const handle of [
        (_cause, _req, _res, next) => next(error),
        () => Promise.reject(error),
      ]) {
        const all = { ...quick, ...options, [hook]: handle };
        const retrying = isWrapping ? retryMax(all, fail) : retryMax(all);
        const app = await serveWithErrorHandler(host, [cors, retrying], fail);
        const { status, text, headers } = await app.request();
        expect([status, text]).toEqual([429, 'host saw denied']);
        expect([headers['x-cors'], headers['x-failed']]).toEqual(['*', undefined]);
      }
    });
  });
});
