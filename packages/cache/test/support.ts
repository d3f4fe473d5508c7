import { redisCacheStore } from '@servehttp/redis';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import { describeWithRedis, sharedRedis, uniquePrefix } from '#test/redis';
import { cache, memoryCacheStore } from '../src/index.ts';

export const FRESH = { 'cache-control': 'max-age=60' };

/** Declares tests for each host. They get `start`, which is `startCache` on that host. */
export const onEveryHost = (declare) => onHosts(hosts, memoryCacheStore, declare);

function onHosts(list, createStore, declare) {
  describe.each(list)('on $name', (host) => {
    declare((handler, options) => startCache(host, createStore(), handler, options), host);
  });
}

/** What a remote store changes for a host is that `next` comes later, so one of each kind will do. */
const REDIS_HOSTS = hosts.filter(({ name }) => /http2|express 5|middie/.test(name));

export function onEveryHostAndStore(declare) {
  describe('in memory', () => onEveryHost(declare));
  describeWithRedis('in Redis', () => {
    const redis = sharedRedis();
    const createStore = () => {
      const store = redisCacheStore({ url: redis.url, prefix: uniquePrefix(), deadline: '20s' });
      onTestFinished(() => store.close());
      return store;
    };
    onHosts(REDIS_HOSTS, createStore, declare);
  });
}

/**
 * Serves `before`, a cache with the other options, `after`, and then `handler(req, res, run)`, whose
 * `run` counts from 1. The app gains `cache`, `runs`, `get(headers, path)` and `lookups(count)`,
 * which waits until the store has answered so many.
 */
async function startCache(host, store, handler, { before = [], after = [], ...options } = {}) {
  let answered = 0;
  const get = store.get.bind(store);
  const count = (lookup) => {
    answered++;
    return lookup;
  };
  store.get = (key, accepts) => {
    const lookup = get(key, accepts);
    return lookup instanceof Promise ? lookup.then(count) : count(lookup);
  };
  // Only a test that is about a timeout may meet one.
  const responses = cache({ store, storeTimeout: '1m', collapseTimeout: '1m', ...options });
  onTestFinished(responses.close);
  const app = await host.serve([...before, responses, ...after], (req, res) =>
    handler(req, res, ++app.runs),
  );
  return Object.assign(app, {
    cache: responses,
    runs: 0,
    get: (headers = {}, path = '/') => app.request(path, { headers }),
    lookups: (least) => expect.poll(() => answered).toBeGreaterThanOrEqual(least),
  });
}

/** A handler whose body is the number of its run. */
export const numbered =
  (headers = {}, status = 200) =>
  (_req, res, run) =>
    res.writeHead(status, headers).end(`${run}`);

/** Holds a handler's first run until `release()`. `entered` resolves with that run's `res`. */
export function gated(handler, heldRun = 1) {
  const [entry, gate] = [deferred(), deferred()];
  async function held(req, res, run) {
    if (run === heldRun) {
      entry.resolve(res);
      await gate.promise;
    }
    return handler(req, res, run);
  }
  return Object.assign(held, { entered: entry.promise, release: gate.resolve });
}

/** Stops `Date.now` for this test, and gives a way to move it on by some seconds. */
export function stopClock() {
  let now = Math.floor(Date.now() / 1000) * 1000;
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  return (seconds) => {
    now += seconds * 1000;
  };
}

/** The bodies of GETs with these headers, one after another. */
export async function bodiesFor(app, ...requests) {
  const bodies = [];
  for (const headers of requests) bodies.push((await app.get(headers)).text);
  return bodies;
}

/** The bodies of GETs of these paths, one after another. */
export async function bodiesAt(app, ...paths) {
  const bodies = [];
  for (const path of paths) bodies.push((await app.get({}, path)).text);
  return bodies;
}

export const atOnce = (count, send) =>
  Promise.all(Array.from({ length: count }, (_, index) => send(index)));

/** `Cache-Status` without the default name. */
export const statusOf = ({ headers }) => headers['cache-status'].replace('ServeHTTP; ', '');
