// The process of one gateway. It serves the stack over HTTP/1 on a framework, and over HTTP/2 raw.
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
import { BODY_LIMIT } from './content.ts';

const [framework, url = '', ...targets] = process.argv.slice(2);

const responses = cache({ ttl: '2s', store: redisCacheStore({ url }) });
const proxy = proxyRetry({
  targets,
  hedge: { delay: '500ms' },
  probe: { path: '/health', interval: '1s', timeout: '1s' },
  health: { coolDown: '1s', maxCoolDown: '2s', slowStart: '1s' },
  connectTimeout: '1s',
  headersTimeout: '2s',
  idleTimeout: '2s',
});

type Req = http.IncomingMessage | http2.Http2ServerRequest;
type Res = http.ServerResponse | http2.Http2ServerResponse;

/** Stands for a handler whose first attempt meets a deadlock. */
function failOnce(req: Req, res: Res, next: () => void): void {
  if (!req.url?.startsWith('/flaky') || currentAttempt(req)?.number !== 1) next();
  else res.writeHead(500, { 'Set-Cookie': 'user=failed' }).end('deadlock');
}

const stack = chain<Req, Res>(
  rateLimit({ limit: 1000, window: '1s', store: redisRateStore({ url }) }),
  bodyLimit({ limit: BODY_LIMIT, timeout: '1s', drainTimeout: '2s' }),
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
process.on('message', () => process.send?.({ ...takeCensus(), cacheHits: responses.stats().hit }));
process.send?.({
  http1: await listen((await createHttp1Server()).on('upgrade', proxy.upgrade)),
  http2: await listen(http2.createServer(HTTP2_OPTIONS, chain<Req, Res>(stack, recover()))),
});
