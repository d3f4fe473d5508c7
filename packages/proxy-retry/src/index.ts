export type {
  CookieBalancer,
  CustomBalancer,
  HashBalancer,
  StickyCookieOptions,
} from './options/balancer.ts';
export type { DnsOptions } from './options/dns.ts';
export type { HealthOptions, ProbeOptions } from './options/health.ts';
export type { QueueOptions } from './options/overload.ts';
export type { BackoffOptions, BudgetOptions, HedgeOptions } from './options/retry.ts';
export type { Rewrite } from './options/rewrite.ts';
export type { RewriteCookiesOptions } from './options/rewrite-cookies.ts';
export type { ProxyRetryOptions } from './options/settings.ts';
export type { TargetOptions } from './options/targets.ts';
export type { TlsOptions } from './options/tls.ts';
export { type ProxyRetry, proxyRetry, proxyRetry as default } from './proxy-retry.ts';
export type * from './types.ts';
