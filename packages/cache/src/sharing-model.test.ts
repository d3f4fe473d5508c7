import { setImmediate as nextTurn } from 'node:timers/promises';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { chain } from '@servehttp/mount';
import { redisCacheStore } from '@servehttp/redis';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { recordEvents, seeded } from '#test/observe';
import { describeWithRedis, sharedRedis, uniquePrefix } from '#test/redis';
import { stopClock } from '../test/support.ts';
import { cache, memoryCacheStore } from './index.ts';

// Users go through random stacks to handlers whose body names the user and the language. The model
// is `sharedWith`, which lists whom each kind of response was explicitly opened to.

const FILE = { etag: 'W/"3-1"', 'last-modified': 'Sat, 01 Jan 2000 00:00:00 GMT' };
const control = (text, more = FILE) => ({ 'cache-control': text, ...more });
const EVERYONE = ['authorization', 'cookie', 'x-api-key', 'none'];

const RESPONSES = {
  Fastify: { headers: {} },
  'Express res.send': { headers: { etag: FILE.etag } },
  send: { headers: control('public, max-age=0') },
  'send without cacheControl': { headers: FILE },
  'Next.js dynamic': {
    headers: control('private, no-cache, no-store, max-age=0, must-revalidate'),
  },
  'Next.js route': { headers: control('public, max-age=0, must-revalidate') },
  'Next.js static': {
    headers: control('s-maxage=10, stale-while-revalidate'),
    sharedWith: EVERYONE,
  },
  'public alone': { headers: control('public') },
  'no-cache': { headers: control('public, no-cache, max-age=10') },
  'stale only': { headers: control('s-maxage=0, stale-while-revalidate=60, stale-if-error=60') },
  'a lifetime': { headers: control('max-age=10'), sharedWith: ['cookie', 'none'] },
  public: { headers: control('public, max-age=10'), sharedWith: EVERYONE },
  'varies on credentials': {
    headers: control('public, max-age=10', { vary: 'Authorization, Cookie, X-API-Key' }),
  },
  'varies on identity': { headers: control('public, max-age=10', { vary: 'X-User' }) },
};

const USERS = [
  { name: 'nobody', kind: 'none' },
  ...EVERYONE.slice(0, 3).flatMap((kind) => [1, 2].map((id) => ({ name: `${kind}${id}`, kind }))),
];

const nameOf = (headers) => headers.authorization ?? headers.cookie ?? headers['x-api-key'];

const authentication = (removesCredentials) => (req, _res, next) => {
  const name = nameOf(req.headers);
  if (name) req.headers['x-user'] = name;
  if (removesCredentials) for (const kind of EVERYONE) delete req.headers[kind];
  next();
};

const visits = fc.record({
  user: fc.constantFrom(...USERS),
  language: fc.constantFrom('de-CH', 'de,en;q=0.7'),
  extra: fc.constantFrom(
    {},
    {},
    {},
    { 'cache-control': 'max-stale' },
    { 'cache-control': 'no-cache' },
    { 'if-none-match': '"other"' },
    { range: 'bytes=0-' },
  ),
});

const scenarios = fc.record({
  response: fc.constantFrom(...Object.keys(RESPONSES)),
  isByLanguage: fc.boolean(),
  removesCredentials: fc.boolean(),
  isKeyed: fc.integer({ min: 0, max: 3 }).map((number) => number === 0),
  order: fc.shuffledSubarray(['auth', 'cache', 'gzip', 'etag'], { minLength: 4 }),
  options: fc.record(
    {
      ttl: fc.constant('10s'),
      staleWhileRevalidate: fc.constant('1m'),
      staleIfError: fc.constant('1m'),
    },
    { requiredKeys: [] },
  ),
  steps: fc.array(
    fc.record({
      seconds: fc.constantFrom(0, 0, 11, 100),
      isFailing: fc.constantFrom(false, false, false, true),
      together: fc.array(visits, { minLength: 1, maxLength: 4 }),
    }),
    { minLength: 4, maxLength: 8 },
  ),
});

async function checkModel(host, store) {
  const advance = stopClock();
  const stacks = new Map();
  const refreshes = recordEvents('servehttp:cache:refresh-end');
  const seen = { hit: 0, stale: 0, collapsed: 0, revalidated: 0 };
  const app = await host.serve([(req, res, next) => stacks.get(req.url)(req, res, next)]);

  async function run({
    response,
    isByLanguage,
    removesCredentials,
    isKeyed,
    order,
    options,
    steps,
  }) {
    const { headers, sharedWith = [] } = RESPONSES[response];
    const key = (req) => req.headers['x-user'] ?? nameOf(req.headers);
    const responses = cache({ store, storeTimeout: '1m', ...options, ...(isKeyed && { key }) });
    const parts = {
      auth: authentication(removesCredentials),
      cache: responses,
      gzip: gzip(),
      etag: etag(),
    };
    let isDown = false;
    async function handler(req, res) {
      await nextTurn();
      if (isDown) return res.writeHead(502).end();
      for (const name in headers) res.setHeader(name, headers[name]);
      if (isByLanguage) res.appendHeader('Vary', 'Accept-Language');
      res.setHeader('Content-Language', 'de');
      if (req.headers['if-none-match'] === FILE.etag) return res.writeHead(304).end();
      res.end(`${req.headers['x-user'] ?? 'nobody'} ${req.headers['accept-language']}`);
    }
    const path = `/${stacks.size}`;
    stacks.set(path, chain(...order.map((name) => parts[name]), handler));

    async function visit({ user, language, extra }) {
      const credentials = user.kind === 'none' ? {} : { [user.kind]: user.name };
      const sent = { ...credentials, ...extra, 'accept-language': language };
      const { status, text } = await app.request(path, { headers: sent });
      if (status === 502) return;
      const [name, givenLanguage] = text.split(' ');
      if (isByLanguage) expect(givenLanguage).toBe(language);
      if (name === user.name) return;
      // A header that is set after the cache cannot keep users from the page of anonymous clients.
      const isSetLate = order.indexOf('auth') > order.indexOf('cache');
      if (name === 'nobody' && response === 'varies on identity' && isSetLate && !isKeyed) return;
      const author = USERS.find((each) => each.name === name);
      expect(isKeyed ? [] : sharedWith).toEqual(expect.arrayContaining([user.kind, author.kind]));
    }
    for (const { seconds, isFailing, together } of steps) {
      advance(seconds);
      isDown = isFailing;
      await Promise.all(together.map(visit));
    }
    responses.close();
    for (const outcome in seen) seen[outcome] += responses.stats()[outcome];
  }

  await fc.assert(fc.asyncProperty(scenarios, run), {
    ...seeded,
    numRuns: 100,
    endOnFailure: true,
  });
  for (const outcome in seen) expect(seen[outcome], outcome).toBeGreaterThan(0);
  expect(refreshes.map(({ status }) => status)).toContain(200);
}

const named = (pattern) => hosts.filter(({ name }) => pattern.test(name));
const TITLE = "nobody gets another user's body unless the response allows it";

describe.each(named(/http2|express 5|hook/))('in memory on $name', (host) => {
  it(TITLE, () => checkModel(host, memoryCacheStore()), 120_000);
});

describeWithRedis('in Redis', () => {
  const redis = sharedRedis();
  it(TITLE, () => {
    const store = redisCacheStore({ url: redis.url, prefix: uniquePrefix(), deadline: '20s' });
    onTestFinished(() => store.close());
    return checkModel(hosts[0], store);
  }, 120_000);
});
