import { replayOf } from '@servehttp/core';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { everyForm, ok, steps, unavailable } from '../../test/support.ts';

/** Adds headers at the last moment, as `on-headers` does for sessions. */
const atHead = (add) => (_req, res, next) => {
  const { writeHead } = res;
  res.writeHead = (...args) => {
    add(res);
    return writeHead.apply(res, args);
  };
  next();
};

const appenders = {
  appendHeader: (res, name, value) => res.appendHeader(name, value),
  setHeader: (res, name, value) => res.setHeader(name, [res.getHeader(name) ?? [], value].flat()),
};

describe.each(everyForm(hosts))('earlier middleware, $name', ({ serve, isWrapping }) => {
  const addCookie = (cookie, then) => (req, res) => {
    res.appendHeader('set-cookie', cookie);
    then(req, res);
  };

  it('has its headers and cookies sent once', async () => {
    let runs = 0;
    const earlier = (_req, res, next) => {
      res.setHeader('x-run', ++runs);
      res.appendHeader('set-cookie', `run=${runs}`);
      next();
    };
    const handler = steps(addCookie('failed=1', unavailable), addCookie('own=1', ok));
    const { headers } = await (await serve({}, handler, [earlier])).request();
    expect(runs).toBe(isWrapping ? 1 : 2);
    expect([headers['x-run'], headers['set-cookie']]).toEqual([
      `${runs}`,
      [`run=${runs}`, 'own=1'],
    ]);
  });

  it.each(Object.keys(appenders))('adds in writeHead only once, by %s', async (name) => {
    let sessions = 0;
    const session = atHead((res) => {
      appenders[name](res, 'set-cookie', `sid=${++sessions}`);
      appenders[name](res, 'x-via', 'session');
    });
    const app = await serve({}, steps(unavailable, addCookie('own=1', ok)), [session]);
    const { headers } = await app.request();
    expect([headers['set-cookie'], headers['x-via']]).toEqual([['own=1', 'sid=1'], 'session']);
  });

  it('loses nothing that it set for the client alone', async () => {
    const firstOnly = (req, res, next) => {
      if (replayOf(req)) return next();
      res.setHeader('x-quota', '9');
      res.setHeader('set-cookie', 'token=new');
      next();
    };
    const app = await serve({}, steps(unavailable, addCookie('own=1', ok)), [firstOnly]);
    const { headers } = await app.request();
    expect([headers['x-quota'], headers['set-cookie']]).toEqual(['9', ['token=new', 'own=1']]);
  });

  it('loses a header only if the attempt that worked removed it', async () => {
    const earlier = (_req, res, next) => {
      for (const name of ['x-a', 'x-b']) res.setHeader(name, '1');
      next();
    };
    const without = (name, then) => (req, res) => {
      res.removeHeader(name);
      then(req, res);
    };
    const app = await serve({}, steps(without('x-a', unavailable), without('x-b', ok)), [earlier]);
    const { headers } = await app.request();
    expect([headers['x-a'], headers['x-b']]).toEqual(['1', undefined]);
  });
});
