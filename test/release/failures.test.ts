// The same failures, run on the release and on today's build, give the same codes and events.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import http from 'node:http';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { serve } from '#test/hosts';
import { reservePort } from '#test/net';
import { loadBuilds, readPackageFile, releasedFolders, releaseRoot } from './builds.ts';

const { release, esm: today } = await loadBuilds();

const channels = releasedFolders().flatMap(
  (folder) =>
    readPackageFile(releaseRoot, folder, 'README.md').match(/servehttp:[a-z-]+:[a-z-]+/g) ?? [],
);

const fail = () => {
  throw Object.assign(new Error('On purpose'), { code: 'ERR_TEST' });
};
const answer = (status) => (_req, res) =>
  res.writeHead(status, { 'Content-Type': 'text/plain' }).end('x'.repeat(2000));
const neverAnswer = () => {};
const deadUrl = async () => `http://127.0.0.1:${await reservePort()}`;
const urlOf = async (listener) => (await serve(http.createServer(listener))).url;
const post = (body, headers = {}) => ({ method: 'POST', body, headers });
const json = { 'content-type': 'application/json' };
const quickly = { minTimeout: 0, maxTimeout: 0, maxAttempts: 2 };
const bindBody = ({ bind }, options = {}) => [
  bind({ body: z.object({ id: z.number() }), ...options }),
];

/** Each has the middlewares, made from one build, and the request that is sent twice. */
const scenarios = {
  'an invalid body': [bindBody, post('{"id":"x"}', json)],
  'a malformed body': [bindBody, post('{', json)],
  'an unknown media type': [bindBody, post('x', { 'content-type': 'image/png' })],
  'an unknown coding': [bindBody, post('{}', { ...json, 'content-encoding': 'rot13' })],
  'a deep body': [(build) => bindBody(build, { maxDepth: 1 }), post('{"a":{"b":{}}}', json)],
  'a large body': [({ bodyLimit }) => [bodyLimit(2)], post('too long')],
  'an uncached request': [
    ({ cache }) => [cache()],
    { headers: { 'cache-control': 'only-if-cached' } },
  ],
  'a broken cache store': [
    ({ cache }) => [
      cache({ store: { get: fail, set: fail, delete: fail, purge: fail } }),
      answer(200),
    ],
  ],
  'a failed precondition': [
    ({ etag }) => [etag({ current: () => ({ etag: '"2"' }) })],
    { method: 'PUT', headers: { 'if-match': '"1"' } },
  ],
  'a broken filter': [
    ({ gzip }) => [gzip({ filter: fail }), answer(200)],
    { headers: { 'accept-encoding': 'gzip' } },
  ],
  'a spent quota': [({ rateLimit }) => [rateLimit({ limit: 1, window: '1h' }), answer(200)]],
  'a broken rate store': [
    ({ rateLimit }) => [rateLimit({ limit: 1, store: { consume: fail }, whenStoreFails: 'deny' })],
  ],
  'an error for recover': [({ recover }) => [fail, recover({ onError: fail })]],
  'an unacceptable format': [
    ({ respond }) => [(_req, res) => respond().send(res, {})],
    { headers: { accept: 'image/png' } },
  ],
  'a handler that keeps failing': [
    ({ retryMax }) => [retryMax({ ...quickly, onRetry: fail }), answer(503)],
  ],
  'a handler that hangs': [
    ({ retryMax }) => [retryMax({ ...quickly, attemptTimeout: 20 }, neverAnswer)],
  ],
  'a broken retry store': [
    ({ retryMax }) => [
      retryMax({ ...quickly, store: { allowAttempt: fail, resetAttempts: fail } }),
      answer(503),
    ],
  ],
  'dead targets': [
    async ({ proxyRetry }) => [
      proxyRetry({
        targets: [await deadUrl(), await deadUrl()],
        health: { failures: 1 },
        onRetry: fail,
      }),
    ],
  ],
  'silent targets': [
    async ({ proxyRetry }) => {
      const targets = [await urlOf(neverAnswer), await urlOf(neverAnswer)];
      return [proxyRetry({ targets, hedge: { delay: 1 }, headersTimeout: 300 })];
    },
  ],
  'a target that hangs up': [
    async ({ proxyRetry }) => [
      proxyRetry({ targets: [await urlOf((req) => req.socket.destroy())] }),
    ],
  ],
};

/** The answers' statuses and, for each channel, the fields of its first message. */
async function observe(build, createStack, request) {
  const events = {};
  const record = (message, channel) => {
    const fields = Object.entries(message).filter(([, value]) => value !== undefined);
    events[channel] ??= Object.fromEntries(
      fields.map(([name, value]) => [name, value?.code ?? typeof value]),
    );
  };
  for (const channel of channels) subscribe(channel, record);
  const app = await serve(http.createServer(build.chain(...(await createStack(build)))));
  const statuses = [
    (await app.request('/', request)).status,
    (await app.request('/', request)).status,
  ];
  for (const channel of channels) unsubscribe(channel, record);
  return { statuses, events };
}

it.each(Object.entries(scenarios))(
  'reports %s as the release did',
  async (_name, [createStack, request]) => {
    const released = await observe(release, createStack, request);
    expect(released.events).not.toEqual({});
    expect(await observe(today, createStack, request)).toMatchObject(released);
  },
);
