// Uses a store and leaves without closing it.
import { redisRetryStore } from '../src/index.ts';

const store = redisRetryStore({ ...JSON.parse(process.argv[2]), deadline: '20s' });
console.log(await store.allowAttempt('a').then(String, ({ code }) => code));
