export { redisCacheStore } from './cache/store.ts';
export type { RedisClient } from './connection/client.ts';
export type { RedisStoreOptions } from './options.ts';
export { redisRateStore } from './rate-store.ts';
export { type RedisRetryStoreOptions, redisRetryStore } from './retry-store.ts';
