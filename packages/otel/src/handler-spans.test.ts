import { context, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { cache } from '@servehttp/cache';
import { chain } from '@servehttp/mount';
import { retryMax } from '@servehttp/retry-max';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import {
  CALLER_ID,
  idOf,
  instrument,
  parentOf,
  startApp,
  startProxy,
  startTarget,
  traced,
  tracer,
} from '../test/sdk.ts';

const quickly = { minTimeout: 0, maxTimeout: 0 };
const ofKind = (kind) => (span) => span.kind === kind;
const outcomeOf = (span) => span.attributes['servehttp.cache.outcome'];

describe.each(hosts)('on $name', (host) => {
  it.each([
    ['mounted', (handler) => chain(retryMax(quickly), handler)],
    ['wrapping', (handler) => retryMax(quickly, handler)],
  ])(
    "puts each retry of a handler, and the handler's spans, in a span: %s",
    async (_name, form) => {
      const otel = instrument();
      const statuses = [503, 503, 200];
      const handler = (_req, res) => {
        tracer.startSpan('query').end();
        res.writeHead(statuses.shift()).end();
      };
      const app = await startApp(host, [], form(handler));
      expect((await app.request('/', { headers: traced() })).status).toBe(200);

      const retries = await otel.named('retry', 2);
      const parent = host.isHttp2 ? CALLER_ID : idOf((await otel.serverSpans(1))[0]);
      expect(retries.map(parentOf)).toEqual([parent, parent]);
      expect(retries.map(({ attributes }) => attributes)).toEqual([
        { 'servehttp.retry.attempt': 2, 'http.response.status_code': 503, 'error.type': '503' },
        { 'servehttp.retry.attempt': 3, 'http.response.status_code': 200 },
      ]);
      expect((await otel.named('query', 3)).slice(1).map(parentOf)).toEqual(retries.map(idOf));
      // A replay is no request of its own.
      expect(otel.finished(ofKind(SpanKind.CLIENT))).toEqual([]);
      expect(otel.finished(ofKind(SpanKind.SERVER))).toHaveLength(host.isHttp2 ? 0 : 1);
      expect(await otel.points('servehttp.handler.retries')).toEqual([{ value: 2 }]);
    },
  );

  it.each([
    [200, SpanStatusCode.UNSET],
    [500, SpanStatusCode.ERROR],
  ])('puts a background refresh that gets %i in a span', async (status, code) => {
    const otel = instrument();
    const responses = cache();
    onTestFinished(() => responses.close());
    let runs = 0;
    const app = await startApp(host, [responses], (_req, res) => {
      if (++runs > 1) tracer.startSpan('query').end();
      const headers = { 'Cache-Control': 'max-age=1, stale-while-revalidate=600', Age: 5 };
      res.writeHead(runs === 1 ? 200 : status, headers).end('hello');
    });
    await app.request('/');
    await app.request('/', { headers: traced() });

    const [refresh] = await otel.named('cache refresh');
    expect(refresh.status.code).toBe(code);
    expect(parentOf((await otel.named('query'))[0])).toBe(idOf(refresh));
    expect(otel.finished(ofKind(SpanKind.CLIENT))).toEqual([]);
    const servers = await otel.serverSpans(host.isHttp2 ? 0 : 2);
    expect(servers.map(outcomeOf)).toEqual(host.isHttp2 ? [] : ['miss', 'stale']);
    expect(parentOf(refresh)).toBe(host.isHttp2 ? CALLER_ID : idOf(servers[1]));
  });
});

describe.each(hosts.filter(({ isHttp2 }) => !isHttp2))('on $name', (host) => {
  it("puts the cache's outcome on each request's own server span", async () => {
    const otel = instrument();
    const release = deferred();
    let arrivals = 0;
    function inLayerSpan(_req, _res, next) {
      arrivals++;
      context.with(trace.setSpan(context.active(), tracer.startSpan('layer')), next);
    }
    const app = await startApp(host, [inLayerSpan, cache({ ttl: '1m' })], async (_req, res) => {
      await release.promise;
      res.end('hello');
    });
    const answers = Promise.all([app.request('/'), app.request('/'), app.request('/')]);
    await expect.poll(() => arrivals).toBe(3);
    release.resolve();
    await answers;
    await app.request('/');

    const outcomes = (await otel.serverSpans(4)).map(outcomeOf);
    expect(outcomes.sort()).toEqual(['collapsed', 'collapsed', 'hit', 'miss']);
  });

  it('does so too when the outcome comes from a reused connection to a target', async () => {
    const otel = instrument();
    const statuses = [200, 304, 503];
    const target = await startTarget((_req, res) => {
      const headers = { 'Cache-Control': 'max-age=1, stale-if-error=600', Age: 5, ETag: '"1"' };
      res.writeHead(statuses.shift(), headers).end();
    });
    const app = await startApp(host, [cache(), startProxy([target])]);
    for (let count = 0; count < 3; count++) await app.request('/');
    expect((await otel.serverSpans(3)).map(outcomeOf)).toEqual(['miss', 'revalidated', 'stale']);
  });

  it('does so too when the handler answers from a queue that loses the context', async () => {
    const otel = instrument();
    const waiting = [];
    const app = await startApp(host, [cache({ ttl: '1m' })], (req, res) => {
      waiting.push(res);
      if (req.method === 'POST') for (const each of waiting) each.end('hello');
    });
    const first = app.request('/a');
    await expect.poll(() => waiting).toHaveLength(1);
    await Promise.all([first, app.request('/b', { method: 'POST' })]);
    const spans = await otel.serverSpans(2);
    expect(spans.map((span) => `${span.attributes['url.path']} ${outcomeOf(span)}`).sort()).toEqual(
      ['/a miss', '/b bypass'],
    );
  });
});
