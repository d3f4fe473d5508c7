export type { CustomBalancer, HashBalancer } from './options/balancer.ts';
export type { HealthOptions, ProbeOptions } from './options/health.ts';
export type { BackoffOptions, BudgetOptions, HedgeOptions } from './options/retry.ts';
export type { Rewrite } from './options/rewrite.ts';
export type { ProxyRetryOptions } from './options/settings.ts';
export type { TargetOptions } from './options/targets.ts';
export type { TlsOptions } from './options/tls.ts';
export { type ProxyRetry, proxyRetry, proxyRetry as default } from './proxy-retry.ts';
export type * from './types.ts';
