export type {
  BackoffOptions,
  BudgetOptions,
  CustomBalancer,
  HashBalancer,
  HealthOptions,
  HedgeOptions,
  ProbeOptions,
  ProxyRetryOptions,
  Rewrite,
} from './options.ts';
export { proxyRetry, proxyRetry as default } from './proxy-retry.ts';
export type {
  FailedAttempt,
  ProxyRequest,
  ProxyResponse,
  ProxyRetry,
  RetryInfo,
  TargetInfo,
  TargetOptions,
  TargetStatus,
  TlsOptions,
} from './types.ts';
