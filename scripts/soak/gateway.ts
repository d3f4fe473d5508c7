// The process of one gateway. It serves the stack over HTTP/1 on a framework, and over HTTP/2 raw.
import type { LookupAddress, LookupOptions } from 'node:dns';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import type { AddressInfo, Server } from 'node:net';
import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { chain, fastifyHook } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { rateLimit } from '@servehttp/rate-limit';
import { recover } from '@servehttp/recover';
import { redisCacheStore, redisRateStore, redisRetryStore } from '@servehttp/redis';
import { currentAttempt, retryMax } from '@servehttp/retry-max';
import express from 'express';
import Fastify from 'fastify';
import { takeCensus } from './census.ts';
import { HTTP2_OPTIONS } from './connection.ts';
import { BODY_LIMIT, userOf } from './content.ts';

export interface GatewaySetup {
  framework: string;
  redisUrl: string;
  targetPort: number;
  addresses: string[];
}

export type GatewayCommand = { addresses: string[] } | { purge: string } | { census: true };

const setup: GatewaySetup = JSON.parse(process.argv[2] ?? '');
const { framework, redisUrl: url, targetPort } = setup;
let { addresses } = setup;

/** One gateway finds its targets by DNS, and the other is told of them by `setTargets`. */
const usesDns = framework === 'express';
const listedTargets = () => addresses.map((address) => `http://${address}:${targetPort}`);

function lookup(
  _name: string,
  _options: LookupOptions,
  callback: (error: null, found: LookupAddress[]) => void,
): void {
  const found = addresses.map((address) => ({ address, family: 4 }));
  setImmediate(callback, null, found);
}

const responses = cache({ ttl: '2s', store: redisCacheStore({ url, local: { maxSize: '2mb' } }) });
const proxy = proxyRetry({
  targets: usesDns
    ? [{ url: `http://targets.test:${targetPort}`, dns: { interval: '250ms' } }]
    : listedTargets(),
  lookup,
  maxConnectionAge: '5s',
  hedge: { delay: '500ms' },
  probe: { path: '/health', interval: '1s', timeout: '1s' },
  health: { coolDown: '1s', maxCoolDown: '2s', slowStart: '1s' },
  connectTimeout: '1s',
  headersTimeout: '2s',
  idleTimeout: '2s',
});

type Req = http.IncomingMessage | http2.Http2ServerRequest;
type Res = http.ServerResponse | http2.Http2ServerResponse;

/** Stands for authentication that hands on an identity in place of the credentials. */
function swapCredentials({ url, headers }: Req, _res: Res, next: () => void): void {
  if (url?.startsWith('/account')) {
    headers['x-user'] = userOf(headers);
    delete headers.authorization;
    delete headers.cookie;
  }
  next();
}

/** Stands for a handler whose first attempt meets a deadlock. */
function failOnce(req: Req, res: Res, next: () => void): void {
  if (!req.url?.startsWith('/flaky') || currentAttempt(req)?.number !== 1) next();
  else res.writeHead(500, { 'Set-Cookie': 'user=failed' }).end('deadlock');
}

const stack = chain<Req, Res>(
  rateLimit({ limit: 1000, window: '1s', store: redisRateStore({ url }) }),
  bodyLimit({ limit: BODY_LIMIT, timeout: '1s', drainTimeout: '2s' }),
  swapCredentials,
  responses,
  gzip({ maxSize: '1mb' }),
  etag(),
  retryMax({
    maxAttempts: 3,
    minTimeout: '10ms',
    maxTimeout: '100ms',
    store: redisRetryStore({ url, maxRetries: 1000, expiresIn: '2s' }),
  }),
  failOnce,
  proxy,
);

async function createHttp1Server(): Promise<http.Server> {
  if (framework === 'express') return http.createServer(express().use(stack, recover()));
  const app = Fastify().addHook('onRequest', fastifyHook(stack)).setErrorHandler(recover());
  await app.ready();
  return app.server;
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

process.on('disconnect', () => process.exit());
process.on('message', (command: GatewayCommand) => {
  const reply = (message: unknown) => process.send?.(message);
  if ('addresses' in command) {
    addresses = command.addresses;
    if (!usesDns) proxy.setTargets(listedTargets());
  } else if ('purge' in command) {
    responses.purge({ url: command.purge }).then(
      () => reply(true),
      () => reply(false),
    );
  } else {
    reply({ ...takeCensus(), cacheHits: responses.stats().hit });
  }
});
process.send?.({
  http1: await listen((await createHttp1Server()).on('upgrade', proxy.upgrade)),
  http2: await listen(http2.createServer(HTTP2_OPTIONS, chain<Req, Res>(stack, recover()))),
});
