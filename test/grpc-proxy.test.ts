import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import grpc from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { proxyRetry } from '@servehttp/proxy-retry';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { example, runExample } from '#test/manual';
import { reservePort } from '#test/net';
import { deferred } from '#test/observe';

const { status, Metadata } = grpc;
const proto = fileURLToPath(new URL('support/notes.proto', import.meta.url));
const { Notes } = grpc.loadPackageDefinition(loadSync(proto));
const host = hosts.find(({ isHttp2 }) => isHttp2);

const ECHO = {
  unary: ({ request }, done) => done(null, request),
  download(call) {
    for (const text of call.request.text) call.write({ text });
    call.end();
  },
  upload: async (call, done) => done(null, { text: (await textsOf(call)).join('') }),
  chat: (call) => call.on('data', (note) => call.write(note)).on('end', () => call.end()),
};

async function textsOf(call) {
  const texts = [];
  await once(
    call.on('data', ({ text }) => texts.push(text)),
    'end',
  );
  return texts;
}

async function startServer(methods = {}, wanted = 0) {
  const server = new grpc.Server();
  server.addService(Notes.service, { ...ECHO, ...methods });
  const bind = promisify(server.bindAsync.bind(server));
  const port = await bind(`127.0.0.1:${wanted}`, grpc.ServerCredentials.createInsecure());
  onTestFinished(() => server.forceShutdown());
  return { server, port };
}

/** It does no retrying of its own. */
function clientOf(port) {
  const options = { 'grpc.enable_retries': 0, 'grpc.enable_http_proxy': 0 };
  const client = new Notes(`127.0.0.1:${port}`, grpc.credentials.createInsecure(), options);
  onTestFinished(() => client.close());
  return { client, unary: promisify(client.unary.bind(client)) };
}

/** A client of a whole stack. */
async function connect(servers, options = {}) {
  const targets = servers.map(({ port }) => `http://127.0.0.1:${port}`);
  const proxy = proxyRetry({ targets, protocol: 'h2', ...options });
  const app = await host.serve([gzip({ threshold: 0 }), cache({ ttl: '1m' }), etag(), proxy]);
  onTestFinished(() => proxy.close({ timeout: 0 }));
  return { ...clientOf(app.port), proxy, app };
}

describe('gRPC through the proxy', () => {
  it('passes unary calls, small and large', async () => {
    const { unary } = await connect([await startServer()]);
    for (const text of ['a', 'b', 'c'.repeat(3_000_000)]) {
      expect((await unary({ text })).text === text).toBe(true);
    }
  });

  it("works as in the README's example", async () => {
    const ports = { 3000: await reservePort(), 3001: await reservePort() };
    ports[3002] = (await startServer()).port;
    await runExample(example('packages/proxy-retry/README.md', 'HTTP/2 and gRPC'), ports);
    expect(await clientOf(ports[3000]).unary({ text: 'a' })).toEqual({ text: 'a' });
  });

  it('streams in either direction', async () => {
    const { client } = await connect([await startServer()]);
    expect(await textsOf(client.download({ text: 'abc' }))).toEqual(['a', 'b', 'c']);
    expect(await textsOf(client.download({ text: '' }))).toEqual([]);
    const answer = deferred();
    const call = client.upload((error, note) => answer.resolve(error ?? note));
    for (const text of 'abc') call.write({ text });
    call.end();
    expect(await answer.promise).toEqual({ text: 'abc' });
  });

  it('streams in both, a message at a time', async () => {
    const call = (await connect([await startServer()])).client.chat();
    for (const text of 'abc') {
      call.write({ text });
      expect((await once(call, 'data'))[0]).toEqual({ text });
    }
    expect((await once(call.end(), 'status'))[0].code).toBe(status.OK);
  });

  it('lets the server end a stream that the client is still sending on', async () => {
    const chat = (call) => call.once('data', (note) => call.write(note, () => call.end()));
    const call = (await connect([await startServer({ chat })])).client.chat();
    call.write({ text: 'a' });
    const [texts, [{ code }]] = await Promise.all([textsOf(call), once(call, 'status')]);
    expect([texts, code]).toEqual([['a'], status.OK]);
  });

  it('passes metadata both ways, in headers and in trailers', async () => {
    const unary = (call, done) => {
      call.sendMetadata(call.metadata);
      done(null, call.request, call.metadata);
    };
    const { client } = await connect([await startServer({ unary })]);
    const sent = new Metadata();
    const binary = [Buffer.from([0, 255]), Buffer.from([1])];
    sent.set('user', 'ada');
    for (const value of binary) sent.add('key-bin', value);
    const call = client.unary({}, sent, () => {});
    const [[headers], [{ metadata }]] = await Promise.all([
      once(call, 'metadata'),
      once(call, 'status'),
    ]);
    for (const received of [headers, metadata]) {
      expect([received.get('user'), received.get('key-bin')]).toEqual([['ada'], binary]);
    }
  });

  it('passes an error that has only trailers as it is', async () => {
    const failure = { code: status.NOT_FOUND, details: 'No café, 100%' };
    const { unary, app } = await connect([
      await startServer({ unary: (_call, done) => done(failure) }),
    ]);
    await expect(unary({})).rejects.toMatchObject(failure);
    const headers = { 'content-type': 'application/grpc', te: 'trailers' };
    const { upload } = app.open('/Notes/Unary', { method: 'POST', headers });
    const [received, flags] = await once(upload.end(Buffer.alloc(5)), 'response');
    expect([received['grpc-status'], flags & 1]).toEqual(['5', 1]);
  });

  it('passes an error that follows messages', async () => {
    const download = (call) =>
      call.write({ text: 'a' }, () => call.emit('error', { code: status.ABORTED }));
    const call = (await connect([await startServer({ download })])).client.download({});
    const texts = [];
    const [error] = await once(
      call.on('data', ({ text }) => texts.push(text)),
      'error',
    );
    expect([texts, error.code]).toEqual([['a'], status.ABORTED]);
  });

  it('passes a deadline on, and keeps to it', async () => {
    const deadlines = [];
    const server = await startServer({ unary: (call) => deadlines.push(call.getDeadline()) });
    const { unary, client, proxy } = await connect([server]);
    client.unary({}, { deadline: Date.now() + 60_000 }, () => {});
    await expect.poll(() => deadlines[0]).toBeLessThan(Date.now() + 80_000);
    const late = unary({}, { deadline: Date.now() + 100 });
    await expect(late).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
    await expect.poll(() => proxy.targets()[0]).toMatchObject({ active: 1, failures: 0 });
  });

  it.each(['download', 'chat'])('passes the cancellation of a %s on', async (method) => {
    const cancelled = deferred();
    const handler = (call) => call.on('cancelled', cancelled.resolve).write({ text: 'a' });
    const { client, proxy } = await connect([await startServer({ [method]: handler })]);
    const call = (method === 'chat' ? client.chat() : client.download({})).on('error', () => {});
    await once(call, 'data');
    call.cancel();
    await cancelled.promise;
    expect(proxy.targets()[0]).toMatchObject({ active: 0, failures: 0 });
  });
});

describe("the proxy's own failures", () => {
  const secret = () => Promise.reject(new Error('a secret'));
  it.each([
    ['no target', { targets: [] }, status.UNAVAILABLE, 'No upstream server'],
    ['a timeout', { headersTimeout: 50 }, status.DEADLINE_EXCEEDED, 'in time'],
    ['a hook that throws', { modifyRequest: secret }, status.INTERNAL, 'Internal error'],
  ])('give a status for %s', async (_name, options, code, details) => {
    const { unary } = await connect([await startServer({ unary() {} })], options);
    await expect(unary({})).rejects.toMatchObject({
      code,
      details: expect.stringMatching(details),
    });
  });

  it('give UNAVAILABLE for a target that is down, or that dies during a stream', async () => {
    const unavailable = { code: status.UNAVAILABLE, details: expect.stringMatching('upstream') };
    const { unary } = await connect([{ port: await reservePort() }]);
    await expect(unary({})).rejects.toMatchObject(unavailable);

    const sessions = [];
    const backend = await host.serve([], (req, res) => {
      sessions.push(req.stream.session);
      res.writeHead(200, { 'content-type': 'application/grpc' }).write(Buffer.alloc(5));
    });
    const call = (await connect([backend])).client.chat();
    await once(call, 'data');
    sessions[0].destroy();
    expect((await once(call, 'error'))[0]).toMatchObject(unavailable);
  });
});

describe('a graceful restart under load', () => {
  it.each([
    [2, {}],
    [1, { retryCount: 20, backoff: { max: 100 } }],
  ])('of each of %i servers fails no call, and repeats none', async (count, options) => {
    const seen = [];
    const unary = ({ request }, done) => {
      seen.push(request.text);
      setTimeout(done, seen.length % 5, null, request);
    };
    const servers = await Promise.all(
      Array.from({ length: count }, async () => startServer({ unary }, await reservePort())),
    );
    const { unary: call } = await connect(servers, options);
    const failures = [];
    let sent = 0;
    let isDone = false;
    const load = Array.from({ length: 16 }, async () => {
      while (!isDone) await call({ text: String(sent++) }).catch((error) => failures.push(error));
    });
    for (let round = 0; round < 4; round++) {
      const wanted = sent + 100;
      await expect.poll(() => sent).toBeGreaterThan(wanted);
      const { server, port } = servers[round % count];
      await promisify(server.tryShutdown.bind(server))();
      servers[round % count] = await startServer({ unary }, port);
    }
    isDone = true;
    await Promise.all(load);
    expect([failures, seen.length]).toEqual([[], sent]);
  });
});
