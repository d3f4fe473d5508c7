import { EventEmitter, on, once } from 'node:events';
import net from 'node:net';
import { PassThrough } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { gzip } from '@servehttp/gzip';
import { recover } from '@servehttp/recover';
import { describe, expect, it, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import { serveValue } from '../test/serve.ts';

const EVENTS = { headers: { accept: 'text/event-stream' } };

const listOf = (items) =>
  async function* () {
    yield* items;
  };

/** An iterable whose `next` is given, and that records its `return`. */
function iterableOf(next) {
  const iterator = { next: vi.fn(next), return: vi.fn(async () => ({ done: true })) };
  return { ...iterator, [Symbol.asyncIterator]: () => iterator };
}

describe.each(hosts)('on $name', (host) => {
  it.each(['application/json', 'application/xml', 'application/x-ndjson', 'text/event-stream'])(
    'streams the same %s as it sends for a list',
    async (accept) => {
      const items = [{ id: 1, more: { a: 'é' } }, 'text', null];
      const whole = await serveValue(host, items);
      const streamed = await serveValue(host, listOf(items));
      for (const path of ['/', '/?pretty&fields=more']) {
        const { text, headers } = await streamed.get(accept, path);
        expect(text.replace(/^:\n\n/, '')).toBe((await whole.get(accept, path)).text);
        expect(headers).toMatchObject({
          'content-type': `${accept}; charset=utf-8`,
          vary: 'Accept',
        });
      }
    },
  );

  it('streams a plain iterator', async () => {
    expect((await (await serveValue(host, new Set([1, null]).values())).get()).text).toBe(
      '[1,null]',
    );
  });

  it('streams an empty array', async () => {
    expect((await (await serveValue(host, listOf([]))).get()).text).toBe('[]');
  });

  // On Node 20, an empty last chunk makes HTTP/2 send freed memory in place of earlier ones.
  it.each(['application/x-ndjson', 'text/event-stream'])(
    'hands the response no empty chunk of %s',
    async (accept) => {
      let calls;
      const spy = (_req, res, next) => {
        calls = [vi.spyOn(res, 'write').mock, vi.spyOn(res, 'end').mock];
        next();
      };
      await (await serveValue(host, listOf([1, '']), {}, [spy])).get(accept);
      const lengths = calls.flatMap((mock) => mock.calls.map(([chunk]) => chunk?.length));
      expect(lengths.length).toBeGreaterThan(1);
      expect(lengths).not.toContain(0);
    },
  );

  it('streams a long array through gzip', async () => {
    const items = Array.from({ length: 5000 }, (_item, id) => ({ id, text: 'x'.repeat(100) }));
    const app = await serveValue(host, listOf(items), {}, [gzip()]);
    const { body } = await app.request('/', { headers: { 'accept-encoding': 'gzip' } });
    expect(JSON.parse(gunzipSync(body))).toEqual(items);
  });

  it('answers with the status of an error before the first item', async () => {
    const source = iterableOf(() =>
      Promise.reject(Object.assign(new Error('No'), { status: 404 })),
    );
    const app = await serveValue(host, source);
    expect((await app.get()).status).toBe(404);
    expect((await app.get('text/event-stream')).status).toBe(404);
  });

  it.each([
    ['an error', () => JSON.parse('')],
    ['an item that is not JSON', () => 1n],
  ])('aborts the response for %s after the first item', async (_name, second) => {
    const events = recordEvents('servehttp:respond:error');
    const received = deferred();
    const cleanUp = vi.fn();
    const app = await serveValue(host, async function* () {
      try {
        yield 1;
        await received.promise;
        yield second();
      } finally {
        cleanUp();
      }
    });
    const { stream } = await app.open('/', { headers: { accept: 'application/x-ndjson' } })
      .response;
    received.resolve();
    await expect(stream.toArray()).rejects.toThrow();
    expect([events.length, cleanUp.mock.calls.length]).toEqual([1, 1]);
  });

  it('never looks whole, and is logged, when the error follows the first item at once', async () => {
    async function* items() {
      yield 1;
      throw new Error('second');
    }
    const onError = vi.fn();
    const app = await serveValue(host, items, { errorHandler: recover({ onError }) });
    await expect(app.get('application/x-ndjson')).rejects.toThrow();
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['second']);
  });

  it('waits for a slow client, and lets go when it leaves', async () => {
    const value = 'x'.repeat(65_536);
    const source = iterableOf(async () => ({ value, done: source.next.mock.calls.length > 2000 }));
    const { response, abort } = (await serveValue(host, source)).open('/');
    await response;
    await setTimeout(150);
    expect(source.next.mock.calls.length).toBeLessThan(500);
    abort();
    await expect.poll(() => source.return.mock.calls.length).toBe(1);
  });

  it('lets go of an iterator that is blocked before its first item', async () => {
    const source = iterableOf(() => new Promise(() => {}));
    const { abort } = (await serveValue(host, source)).open('/');
    await expect.poll(() => source.next.mock.calls.length).toBe(1);
    abort();
    await expect.poll(() => source.return.mock.calls.length).toBe(1);
  });

  it('wakes a blocked generator through its signal, and reports no error', async () => {
    const failures = recordEvents('servehttp:respond:error');
    const changes = new EventEmitter();
    const app = await serveValue(host, async function* (signal) {
      for await (const [change] of on(changes, 'change', { signal })) yield change;
    });
    const { response, abort } = app.open('/', EVENTS);
    const { stream, headers } = await response;
    expect(headers['cache-control']).toBe('no-cache');
    let received = '';
    stream.on('data', (chunk) => {
      received += chunk;
    });
    changes.emit('change', 'hello');
    await expect.poll(() => received).toBe(':\n\ndata: hello\n\n');
    abort();
    await expect.poll(() => changes.listenerCount('change')).toBe(0);
    expect(failures).toEqual([]);
  });

  it('destroys a blocked Node stream, after heartbeats', async () => {
    const source = new PassThrough({ objectMode: true });
    const { response, abort } = (await serveValue(host, source, { heartbeat: 5 })).open(
      '/',
      EVENTS,
    );
    const { stream } = await response;
    for (let beat = 0; beat < 3; beat++) {
      expect(String(await once(stream, 'data'))).toMatch(/^(:\n\n)+$/);
    }
    abort();
    await expect.poll(() => source.destroyed).toBe(true);
  });

  it('lets go, unread, for HEAD and for a format that cannot stream', async () => {
    const source = iterableOf(async () => ({ value: 1 }));
    const app = await serveValue(host, source, { formats: { 'text/html': String } });
    const { status, headers } = await app.request('/', { method: 'HEAD' });
    expect([status, headers['content-length']]).toEqual([200, undefined]);
    expect((await app.get('text/html')).status).toBe(406);
    expect([source.next.mock.calls.length, source.return.mock.calls.length]).toEqual([0, 2]);
  });
});

it.each(hosts.filter(({ isHttp2 }) => !isHttp2))(
  'lets go of a pipelined stream whose turn never came, on $name',
  async (host) => {
    const source = iterableOf(() => new Promise(() => {}));
    const { port } = await serveValue(host, source);
    const socket = net.connect(port, '127.0.0.1');
    socket.write('GET / HTTP/1.1\r\nHost: a\r\nAccept: text/event-stream\r\n\r\n'.repeat(3));
    await expect.poll(() => source.next.mock.calls.length).toBe(3);
    socket.destroy();
    await expect.poll(() => source.return.mock.calls.length).toBe(3);
  },
);
