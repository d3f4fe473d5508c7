// In a random stack, a client must not be able to tell a retry from a first attempt.
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { bodyLimit } from '@servehttp/body-limit';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { chain } from '@servehttp/mount';
import { currentAttempt, retryMax } from '@servehttp/retry-max';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { seeded } from '#test/observe';

const OTHERS = { gzip: () => gzip(), etag: () => etag(), bodyLimit: () => bodyLimit('1kb') };

const WRITERS = {
  whole: (res, body) => res.end(body),
  explicit: (res, body) => res.writeHead(res.statusCode).end(body),
  parts(res, body) {
    res.write(body.slice(0, 3));
    res.end(body.slice(3));
  },
  async live(res, body) {
    res.flushHeaders();
    res.write(body.slice(0, 3));
    await sleep(1);
    res.end(body.slice(3));
  },
  piped(res, body) {
    res.flushHeaders();
    Readable.from([body, body]).pipe(res);
  },
};

const reply = fc.record({
  writer: fc.constantFrom(...Object.keys(WRITERS)),
  size: fc.constantFrom(10, 5000, 300_000),
  type: fc.constantFrom('text/plain', 'image/png'),
  tag: fc.constantFrom(undefined, '"v1"'),
});

const scenario = fc.record({
  order: fc.shuffledSubarray(Object.keys(OTHERS)),
  position: fc.nat(3),
  isWrapping: fc.boolean(),
  method: fc.constantFrom('GET', 'GET', 'HEAD', 'PUT'),
  encoding: fc.constantFrom('gzip', 'identity'),
  failures: fc.array(fc.option(reply, { freq: 3 }), { minLength: 1, maxLength: 2 }),
  success: reply,
});

function send(res, status, { writer, size, type, tag }, prefix) {
  res.statusCode = status;
  res.setHeader('Content-Type', type);
  if (tag) res.setHeader('ETag', tag);
  WRITERS[writer](res, prefix.padEnd(size, '.'));
}

it.each(hosts)('a retry looks like a first attempt in any stack, on $name', async (host) => {
  let current;
  const app = await host.serve([(req, res, next) => current(req, res, next)]);

  const property = fc.asyncProperty(scenario, async (given) => {
    const { order, position, isWrapping, method, encoding, failures, success } = given;
    let isFailing = false;
    async function handler(req, res) {
      const upload = await text(req);
      const failure = isFailing ? failures[currentAttempt(req).number - 1] : undefined;
      if (failure === null && isWrapping) throw new Error('deadlock');
      if (failure !== undefined) return send(res, 503, failure ?? success, 'failed');
      // As a framework does, which knows only the handler's own tag.
      if (success.tag && req.headers['if-none-match']?.endsWith(success.tag) && method !== 'PUT') {
        return void res.writeHead(304, { ETag: success.tag }).end();
      }
      send(res, 200, success, upload);
    }
    const others = order.map((name) => OTHERS[name]());
    const rest = chain(...others.slice(position), handler);
    const options = { minTimeout: 0, maxTimeout: 0 };
    const retrying = isWrapping ? [retryMax(options, rest)] : [retryMax(options), rest];
    current = chain(...others.slice(0, position), ...retrying);

    async function request(conditions) {
      const { status, headers, body } = await app.request('/', {
        method,
        headers: { 'accept-encoding': encoding, ...conditions },
        body: method === 'PUT' ? ['con', 'tent'] : undefined,
      });
      const { etag, vary, 'content-type': type, 'content-encoding': coding } = headers;
      const decoded = String(coding && body.length > 0 ? gunzipSync(body) : body);
      return { status, etag, vary, type, coding, start: decoded.slice(0, 9), size: decoded.length };
    }
    const first = await request({});
    const conditions = first.etag && method !== 'PUT' ? { 'if-none-match': first.etag } : {};
    const revalidated = await request(conditions);
    isFailing = true;
    expect(await request({})).toEqual(first);
    // Where gzip cannot tell the type behind a 304, it adds `Vary` to be safe.
    const retried = await request(conditions);
    expect(retried).toEqual({ ...revalidated, vary: revalidated.vary ?? retried.vary });
    expect(first.status).toBe(200);
  });
  await fc.assert(property, { ...seeded, numRuns: 60 });
});
