// Uses stores, a subscription and a lease, and leaves without closing any.
import { redisCacheStore, redisRetryStore } from '../src/index.ts';

const options = { ...JSON.parse(process.argv[2]), deadline: '20s' };
const cache = redisCacheStore({ ...options, local: true });
const key = { origin: '', path: `/${process.pid}`, partition: '' };
try {
  await cache.lease(key, { id: '', ticket: (await cache.get(key)).ticket, timeout: 3_600_000 });
} catch {}
const store = redisRetryStore(options);
console.log(await store.allowAttempt('a').then(String, ({ code }) => code));
