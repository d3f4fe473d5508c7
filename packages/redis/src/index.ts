export { type RedisCacheStoreOptions, redisCacheStore } from './cache/store.ts';
export type { RedisClient } from './drivers/ioredis.ts';
export type { RedisLocalOptions } from './local/options.ts';
export type { RedisStoreOptions } from './options/options.ts';
export type { RedisSentinelOptions } from './options/topology.ts';
export { redisRateStore } from './rate-store.ts';
export { type RedisRetryStoreOptions, redisRetryStore } from './retry-store.ts';
