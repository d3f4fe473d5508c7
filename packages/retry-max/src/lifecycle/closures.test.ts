// Earlier middleware holds the client's own `req` and `res`. It must serve a retry all the same.
import { AsyncLocalStorage } from 'node:async_hooks';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import {
  everyForm,
  holdTimeLimits,
  ok,
  overrun,
  quick,
  serveWithErrorHandler,
  steps,
  throwing,
  unavailable,
} from '../../test/support.ts';
import { currentAttempt, retryMax } from '../index.ts';

const timed = { attemptTimeout: 10 };
const passingError = (_req, _res, next) => next(new Error('deadlock'));
const firstAttempts = [
  [{}, unavailable],
  [{}, throwing()],
  [{}, passingError],
  [timed, overrun],
];

const using = (add) => (req, res, next) => next(void add(req, res));

describe.each(everyForm(hosts))('closures, $name', ({ serve }) => {
  beforeEach(holdTimeLimits);

  it('sends what an async helper writes, however the first attempt failed', async () => {
    const helper = using((_req, res) => {
      res.reply = async (text) => {
        await sleep(1);
        res.statusCode = 201;
        res.setHeader('x-helper', '1');
        Readable.from([text, 'x'.repeat(200_000), '.']).pipe(res);
      };
    });
    for (const [options, first] of firstAttempts) {
      const app = await serve(
        options,
        steps(first, (_req, res) => res.reply('ok')),
        [helper],
      );
      const { status, headers, text } = await app.request();
      expect([status, headers['x-helper'], text.length]).toEqual([201, '1', 200_003]);
    }
  });

  it('sends what a helper writes from a queue, which loses the async context', async () => {
    const queue = [];
    const worker = setInterval(() => queue.shift()?.(), 1);
    onTestFinished(() => clearInterval(worker));
    const helper = using((_req, res) => {
      res.reply = (status) => queue.push(() => res.writeHead(status).end(`queued ${status}`));
    });
    const replying = (status) => (_req, res) => res.reply(status);
    for (const first of [replying(503), throwing(), passingError]) {
      const app = await serve({}, steps(first, replying(502), replying(200)), [helper]);
      expect((await app.request()).text).toBe('queued 200');
    }
  });

  it('finds the pair in a store of async context', async () => {
    const storage = new AsyncLocalStorage();
    const enter = (req, res, next) => storage.run({ req, res }, next);
    const viaStore = async (own) => {
      own.order = 'second';
      await sleep(1);
      const { req, res } = storage.getStore();
      res.end(req.order);
    };
    for (const fail of [unavailable, throwing()]) {
      const first = (req, res) => fail(Object.assign(req, { order: 'first' }), res);
      expect((await (await serve({}, steps(first, viaStore), [enter])).request()).text).toBe(
        'second',
      );
    }
  });

  it('shares the request with helpers that log in and out', async () => {
    const login = using((req) => {
      req.ticket = 'guest';
      req.logIn = async (user) => {
        await sleep(1);
        req.user = user;
        delete req.ticket;
      };
      req.describe = () => `${req.user} ${req.role} ${req.headers.authorization}`;
    });
    const show = async (req, res) => {
      const before = req.describe();
      req.role = 'admin';
      await req.logIn('ada');
      res.end([before, req.user, req.ticket, req.describe()].join());
    };
    for (const [options, fail] of firstAttempts) {
      const spoil = (req, res, next) => {
        req.role = 'failed';
        delete req.headers.authorization;
        return fail(req, res, next);
      };
      const app = await serve(options, steps(spoil, spoil, show), [login]);
      const { text } = await app.request('/', { headers: { authorization: 'key' } });
      expect(text).toBe('undefined undefined key,ada,,ada admin key');
    }
  });

  it('lets wrappers of `end` set headers, at once or later', async () => {
    for (const wait of [(then) => then(), setImmediate]) {
      const signing = using((_req, res) => {
        const { end } = res;
        res.end = (body) => {
          wait(() => {
            res.setHeader('x-signed', String(body));
            end.call(res, body);
          });
          return res;
        };
      });
      const app = await serve({}, steps(unavailable, ok), [signing]);
      expect(await app.request()).toMatchObject({ text: 'ok', headers: { 'x-signed': 'ok' } });
    }
  });

  it("keeps an abandoned attempt's helpers from the client", async () => {
    const helper = using((req, res) => {
      res.reply = async (text, when) => res.end(await when.then(() => text));
      req.reply = (text) => res.write(text);
    });
    for (const abandoned of [1, 2]) {
      const begun = deferred();
      const stall = async (req, res) => {
        overrun();
        await res.reply('late', begun.promise);
        req.reply('later');
      };
      const succeed = async (_req, res) => {
        res.write('o');
        begun.resolve();
        await res.reply('k', sleep(5));
      };
      const handler = abandoned === 1 ? steps(stall, succeed) : steps(unavailable, stall, succeed);
      expect((await (await serve(timed, handler, [helper])).request()).text).toBe('ok');
    }
  });

  it('keeps the late writes of an attempt that failed by itself from the client', async () => {
    for (const fail of [unavailable, throwing(), passingError]) {
      const [running, written] = [deferred(), deferred()];
      const first = (req, res, next) => {
        running.promise.then(() => written.resolve(res.end('late')));
        return fail(req, res, next);
      };
      const second = async (req, res) => {
        running.resolve();
        await written.promise;
        ok(req, res);
      };
      expect((await (await serve({}, steps(first, second))).request()).text).toBe('ok');
    }
  });
});

describe.each(hosts)('closures around a wrapped handler on $name', (host) => {
  it("shows a logger the last attempt's state, and the first attempt's listeners its own", async () => {
    const seen = {};
    const logger = using((req, res) =>
      res.on('finish', () => Object.assign(seen, { logged: req.lease })),
    );
    const leasing = (then) => (req, res) => {
      const { number } = currentAttempt(req);
      req.lease = number;
      res.once('finish', () => Object.assign(seen, { [number]: req.lease }));
      then(req, res);
    };
    await (
      await host.serve([logger], retryMax(quick, steps(leasing(unavailable), leasing(ok))))
    ).request();
    await expect.poll(() => seen).toEqual({ logged: 2, 1: 1, 2: 2 });
  });

  it("names the cause if a retry answers on a first attempt's response that is not over", async () => {
    let first;
    const keep = (req, res, next) => {
      first = res;
      passingError(req, res, next);
    };
    const wrapped = retryMax(
      quick,
      steps(keep, () => first.end('lost')),
    );
    const { text } = await (await serveWithErrorHandler(host, [wrapped], ok)).request();
    expect(text).toBe('host saw ERR_RETRY_STALE_RESPONSE');
  });

  it('hands the headers and properties of the retry to what follows', async () => {
    const spoil = (req) => {
      delete req.headers.authorization;
      throwing()();
    };
    const pass = (req, _res, next) => next(void Object.assign(req.headers, { 'x-user': 'ada' }));
    const app = await host.serve([retryMax(quick, steps(spoil, pass))], ({ headers }, res) =>
      res.end(`${headers.authorization} ${headers['x-user']}`),
    );
    expect((await app.request('/', { headers: { authorization: 'key' } })).text).toBe('key ada');
  });
});
