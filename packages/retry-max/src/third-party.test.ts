import { once } from 'node:events';
import { promisify } from 'node:util';
import { createGunzip } from 'node:zlib';
import { cache } from '@servehttp/cache';
import compression from 'compression';
import session from 'express-session';
import morgan from 'morgan';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hostsOfKind } from '#test/hosts';
import { everyForm, ok, steps, throwing, unavailable } from '../test/support.ts';

describe.each(everyForm(hostsOfKind('express')))(
  'beside other middleware, $name',
  ({ serve, host, isWrapping }) => {
    /** Logs in, runs `change` in a retry, and returns the session that the client has afterwards. */
    async function sessionAfter(change) {
      const begin = (req) => throwing()(Object.assign(req.session, { step: 'begun' }));
      const retried = steps(begin, async (req, res) => res.json(await change(req)));
      const route = (req, res) => {
        if (req.url === '/change') return retried(req, res);
        if (req.url === '/login') req.session.user = 'ada';
        return res.json({ user: req.session.user, step: req.session.step });
      };
      const app = await serve({}, route, [
        session({ secret: 's', resave: false, saveUninitialized: false }),
      ]);
      const cookieOf = ({ headers }) =>
        headers['set-cookie']?.map((each) => each.split(';')[0]).join();
      const before = cookieOf(await app.request('/login'));
      const cookie =
        cookieOf(await app.request('/change', { headers: { cookie: before } })) ?? before;
      const stored = JSON.parse((await app.request('/', { headers: { cookie } })).text);
      return { ...stored, isSameId: cookie === before };
    }

    it('express-session saves, regenerates and destroys the session of the retry', async () => {
      const call = (req, method) => promisify(req.session[method]).call(req.session);
      expect(
        await sessionAfter((req) => void Object.assign(req.session, { step: 'done' })),
      ).toEqual({
        user: 'ada',
        step: 'done',
        isSameId: true,
      });
      const regenerate = async (req) => {
        await call(req, 'regenerate');
        req.session.user = 'bob';
      };
      expect(await sessionAfter(regenerate)).toEqual({ user: 'bob', isSameId: false });
      expect(await sessionAfter((req) => call(req, 'destroy'))).toEqual({ isSameId: true });
    });

    it('compression flushes what a retry has written', async () => {
      const live = (_req, res) => {
        res.type('text').write('event');
        res.flush();
      };
      const app = await serve({}, steps(unavailable, live), [compression()]);
      const { stream } = await app.open('/', { headers: { 'accept-encoding': 'gzip' } }).response;
      expect(String((await once(stream.pipe(createGunzip()), 'data'))[0])).toBe('event');
    });

    it('morgan logs the status that was sent, and a time', async () => {
      const lines = [];
      const log = morgan(':status :response-time', {
        stream: { write: (line) => lines.push(line) },
      });
      await (await serve({}, steps(unavailable, unavailable, ok), [log])).request();
      const statuses = () => lines.map((line) => /^(\d+) [\d.]+\n$/.exec(line)?.[1]);
      await expect.poll(statuses).toEqual(isWrapping ? ['200'] : ['503', '200', '200']);
    });

    it('an async res.json answers for a router that deletes the credentials', async () => {
      const envelope = (_req, res, next) => {
        const json = res.json.bind(res);
        res.json = (data) => setImmediate(json, { data });
        next();
      };
      const authenticate = (req, res, next) => {
        res.locals.user = req.get('authorization');
        delete req.headers.authorization;
        next();
      };
      const reply = (status) => (_req, res) => res.status(status).json(res.locals.user);
      const router = host.express
        .Router()
        .use(authenticate, steps(reply(503), throwing(), reply(201)));
      const response = await (await serve({}, router, [envelope])).request('/', {
        headers: { authorization: 'ada' },
      });
      expect(response).toMatchObject({ status: 201, text: '{"data":"ada"}' });
    });

    it("a cache's revalidation that is retried gives the client the body", async () => {
      const caching = cache();
      onTestFinished(() => caching.close());
      let runs = 0;
      const handler = (req, res) =>
        ++runs === 2 ? unavailable(req, res) : res.set('cache-control', 'no-cache').send('page');
      const app = await serve({}, handler, [caching]);
      await app.request();
      expect(await app.request()).toMatchObject({ status: 200, text: 'page' });
      expect(runs).toBe(3);
    });
  },
);
