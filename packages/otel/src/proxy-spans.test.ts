import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { context, propagation, SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { hosts, serve } from '#test/hosts';
import { deferred } from '#test/observe';
import {
  CALLER_ID,
  deadTarget,
  idOf,
  instrument,
  parentOf,
  startApp,
  startProxy,
  startTarget,
  TRACE_ID,
  traced,
  tracer,
} from '../test/sdk.ts';

const traceparentOf = (span) => `00-${span.spanContext().traceId}-${idOf(span)}-01`;
const byAttempt = (a, b) =>
  (a.attributes['http.request.resend_count'] ?? 0) -
  (b.attributes['http.request.resend_count'] ?? 0);

describe.each(hosts)('on $name', (host) => {
  /** Nothing instruments `node:http2`, so there the caller's span is the parent. */
  const expectedParent = async (otel) =>
    host.isHttp2 ? CALLER_ID : idOf((await otel.serverSpans(1))[0]);

  it.each([
    ['its own client', () => ({})],
    ['an agent', () => ({ agent: new http.Agent() })],
  ])('records one span for each attempt of a failover, with %s', async (_name, options) => {
    const otel = instrument();
    const dead = await deadTarget();
    const busy = await startTarget((_req, res) => res.writeHead(503).end());
    const good = await startTarget();
    const app = await startApp(host, [startProxy([dead, busy, good], options())]);
    const headers = { ...traced(), baggage: 'tenant=ada' };
    expect((await app.request('/items?page=2&sig=secret', { headers })).text).toBe('hello');

    const parent = await expectedParent(otel);
    const spans = (await otel.clientSpans(3)).sort(byAttempt);
    expect(spans.map(parentOf)).toEqual([parent, parent, parent]);
    expect(spans.map(({ status }) => status.code)).toEqual([
      SpanStatusCode.ERROR,
      SpanStatusCode.ERROR,
      SpanStatusCode.UNSET,
    ]);
    expect(spans[0].attributes).toMatchObject({ 'error.type': 'ECONNREFUSED' });
    expect(spans[0].attributes).not.toHaveProperty(['http.request.resend_count']);
    expect(spans[1].attributes).toMatchObject({
      'error.type': '503',
      'http.request.resend_count': 1,
    });
    expect(spans[2].name).toBe('GET');
    expect(spans[2].attributes).toEqual({
      'http.request.method': 'GET',
      'http.request.resend_count': 2,
      'http.response.status_code': 200,
      'network.protocol.version': '1.1',
      'server.address': '127.0.0.1',
      'server.port': good.port,
      'url.full': `${good.url}/items?page=2&sig=REDACTED`,
      'servehttp.proxy.target': good.url,
    });
    expect(spans[2].spanContext().traceId).toBe(TRACE_ID);
    expect(busy.seen).toMatchObject([
      { traceparent: traceparentOf(spans[1]), baggage: 'tenant=ada' },
    ]);
    expect(good.seen).toMatchObject([
      { traceparent: traceparentOf(spans[2]), baggage: 'tenant=ada' },
    ]);
  });

  it('records a hedge, and the attempt that it outran as cancelled', async () => {
    const otel = instrument();
    const targets = [await startTarget(() => {}), await startTarget()];
    const app = await startApp(host, [startProxy(targets, { hedge: { delay: 5 } })]);
    await app.request('/', { headers: traced() });

    const [first, hedge] = (await otel.clientSpans(2)).sort(byAttempt);
    expect(first.attributes['servehttp.proxy.cancelled']).toBe(true);
    expect(first.status.code).toBe(SpanStatusCode.UNSET);
    expect(hedge.attributes).toMatchObject({
      'servehttp.proxy.hedge': true,
      'http.request.resend_count': 1,
    });
    expect(parentOf(hedge)).toBe(await expectedParent(otel));
    expect(targets[1].seen[0].traceparent).toBe(traceparentOf(hedge));
  });

  it('keeps queued requests in their own traces', async () => {
    const otel = instrument();
    const release = deferred();
    const target = await startTarget((req, res) =>
      release.promise.then(() => res.end(req.headers.traceparent)),
    );
    const app = await startApp(host, [
      startProxy([target], { maxRequests: 1, queue: { size: 5, timeout: '20s' } }),
    ]);
    const traceIds = ['1', '2', '3'].map((digit) => digit.repeat(32));
    const answers = Promise.all(traceIds.map((id) => app.request('/', { headers: traced(id) })));
    await expect.poll(() => otel.points('servehttp.proxy.queue.depth')).toEqual([{ value: 2 }]);
    release.resolve();

    expect((await answers).map(({ text }) => text.split('-')[1])).toEqual(traceIds);
    expect(await otel.points('servehttp.proxy.queue.depth')).toEqual([{ value: 0 }]);
  });

  it('ends the span of a response that is cut short, or whose client leaves', async () => {
    const otel = instrument();
    const responses = [];
    const target = await startTarget((_req, res) => {
      responses.push(res);
      res.write('part');
    });
    const app = await startApp(host, [startProxy([target])]);

    await app.open('/').response;
    expect(otel.finished((span) => span.kind === SpanKind.CLIENT)).toEqual([]);
    responses[0].destroy();
    const [cut] = await otel.clientSpans(1);
    expect(cut.attributes).toMatchObject({
      'http.response.status_code': 200,
      'error.type': 'ECONNRESET',
    });

    const leaving = app.open('/');
    await leaving.response;
    leaving.abort();
    const [, left] = await otel.clientSpans(2);
    expect(left.attributes['servehttp.proxy.cancelled']).toBe(true);
  });
});

const [host] = hosts;

it.each([
  ['its own client', () => ({})],
  ['an agent', () => ({ agent: new http.Agent({ keepAlive: true }) })],
])("runs hooks in their own request's trace on a reused connection: %s", async (_name, options) => {
  const otel = instrument();
  const target = await startTarget((req, res) => (req.url === '/' ? res.end() : res.destroy()));
  const hook = () => tracer.startSpan('hook').end();
  const proxy = startProxy([target], {
    ...options(),
    modifyResponse: hook,
    errorHandler(_error, _req, res) {
      hook();
      res.end();
    },
  });
  const app = await startApp(host, [proxy]);
  for (const path of ['/', '/', '/reset']) await app.request(path, { method: 'POST' });

  const servers = await otel.serverSpans(3);
  expect((await otel.named('hook', 3)).map(parentOf)).toEqual(servers.map(idOf));
});

it('traces an attempt over HTTP/2', async () => {
  const otel = instrument();
  const target = await serve(http2.createServer((req, res) => res.end(req.headers.traceparent)));
  const app = await startApp(host, [startProxy([target], { protocol: 'h2' })]);
  const { text } = await app.request('/', { headers: traced() });
  const [span] = await otel.clientSpans(1);
  expect(span.attributes['network.protocol.version']).toBe('2');
  expect(text).toBe(traceparentOf(span));
});

it('sends the baggage that the app has set', async () => {
  instrument();
  const target = await startTarget();
  const baggage = propagation.createBaggage({ plan: { value: 'gold' } });
  const addBaggage = (_req, _res, next) =>
    context.with(propagation.setBaggage(context.active(), baggage), next);
  await (await startApp(host, [addBaggage, startProxy([target])])).request('/');
  expect(target.seen[0].baggage).toBe('plan=gold');
});

it('names the span of an unusual method "HTTP"', async () => {
  const otel = instrument();
  const app = await startApp(host, [startProxy([await startTarget()])]);
  await app.request('/', { method: 'PURGE' });
  expect((await otel.clientSpans(1))[0]).toMatchObject({
    name: 'HTTP',
    attributes: { 'http.request.method': '_OTHER', 'http.request.method_original': 'PURGE' },
  });
});

it("traces a WebSocket's handshake, and not its life", async () => {
  const otel = instrument();
  const target = await startTarget();
  new WebSocketServer({ server: target.server }).on('connection', (socket, req) =>
    socket.send(req.headers.traceparent),
  );
  const app = await startApp(host, []);
  app.server.on('upgrade', startProxy([target]).upgrade);
  const socket = new WebSocket(app.url, { headers: traced() });
  onTestFinished(() => socket.terminate());
  const [message] = await once(socket, 'message');

  const [span] = await otel.clientSpans(1);
  expect(span.attributes['http.response.status_code']).toBe(101);
  expect(parentOf(span)).toBe(CALLER_ID);
  expect(String(message)).toBe(traceparentOf(span));
});
