import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import inject from 'light-my-request';
import serverless from 'serverless-http';
import { describe, expect, it } from 'vitest';
import { deferred } from '#test/observe';
import {
  cutAndDrainBody,
  hasBody,
  hasConnection,
  onClientDisconnect,
  pullBody,
  tapBody,
} from '../index.ts';

const BODY = 'café au lait';

const injected = (payload) => async (handler) =>
  (await inject(handler, { method: 'POST', url: '/', payload: payload() })).body;

const callers = {
  'light-my-request with a string': injected(() => BODY),
  'light-my-request with a stream': injected(() =>
    Readable.from([Buffer.from(BODY)], { objectMode: false }),
  ),
  'serverless-http': async (handler) =>
    (await serverless(handler)({ httpMethod: 'POST', path: '/', headers: {}, body: BODY }, {}))
      .body,
};

function record(req) {
  const chunks = [];
  const outcome = deferred();
  tapBody(req, {
    data: (chunk) => chunks.push(chunk),
    end: () => outcome.resolve(Buffer.concat(chunks).toString()),
    fail: outcome.reject,
  });
  return outcome.promise;
}

describe.each(Object.entries(callers))('a request from %s', (_name, call) => {
  it('has a body and no connection', async () => {
    const answer = await call((req, res) => res.end(`${hasBody(req)} ${hasConnection(req)}`));
    expect(answer).toBe('true false');
  });

  it('shows its body to an observer and to the reader', async () => {
    const answer = await call(async (req, res) => {
      res.end((await Promise.all([record(req), text(req)])).join('|'));
    });
    expect(answer).toBe(`${BODY}|${BODY}`);
  });

  it('can be pulled, and read afterwards', async () => {
    const answer = await call(async (req, res) => {
      const recorded = record(req);
      pullBody(req, res, () => true);
      res.end(`${await recorded}|${await text(req)}`);
    });
    expect(answer).toBe(`${BODY}|${BODY}`);
  });

  it('gives its body once to an observer that reads at the end', async () => {
    const answer = await call((req, res) => {
      let length = 0;
      const read = () => req.read();
      tapBody(req, {
        data(chunk) {
          length += chunk.length;
        },
        end() {
          read();
          setImmediate(() => res.end(String(length)));
        },
        fail: () => {},
      });
      req.on('readable', read);
    });
    expect(answer).toBe(String(Buffer.byteLength(BODY)));
  });

  it.each(['before', 'while'])('fails the reader when it is cut %s reading', async (when) => {
    const answer = await call(async (req, res) => {
      const limits = { maxDrainSize: 1, drainTimeout: 1 };
      const cut = () => cutAndDrainBody(req, res, new Error('cut'), limits);
      if (when === 'before') await new Promise((resolve) => setImmediate(resolve, cut()));
      else tapBody(req, { data: cut, end: () => {}, fail: () => {} });
      const outcome = await text(req).catch((error) => error.message);
      // Later than the drain's own timer.
      setTimeout(() => res.end(outcome), 5);
    });
    expect(answer).toBe('cut');
  });

  it('reports the end of its response', async () => {
    const over = deferred();
    await call((req, res) => {
      onClientDisconnect(req, res, () => over.resolve(res.writableEnded));
      setImmediate(() => res.end());
    });
    expect(await over.promise).toBe(true);
  });
});

it('finds no body in an injected request without a payload', async () => {
  const { body } = await inject((req, res) => res.end(String(hasBody(req))), { url: '/' });
  expect(body).toBe('false');
});

it('reports an injected response that is destroyed', async () => {
  const over = deferred();
  const answer = inject(
    (req, res) => {
      onClientDisconnect(req, res, over.resolve);
      res.destroy();
    },
    { url: '/' },
  );
  await expect(answer).rejects.toThrow();
  await over.promise;
});
