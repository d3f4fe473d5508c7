import { type CommonOptions, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { type BalancerOptions, readBalancer } from './balancer.ts';
import { type ConnectionOptions, readConnections } from './connections.ts';
import { type ForwardingOptions, readForwarding } from './forwarding.ts';
import { type HealthCheckOptions, readHealth, readProbe } from './health.ts';
import { type RetryOptions, readRetry } from './retry.ts';
import type { TargetOptions } from './targets.ts';
import { readTls, type TlsOptions } from './tls.ts';

export interface ProxyRetryOptions
  extends CommonOptions,
    BalancerOptions,
    RetryOptions,
    HealthCheckOptions,
    ConnectionOptions,
    ForwardingOptions {
  /** Where requests go. It may be empty until `addTarget` is called. Required. */
  targets: readonly (string | URL | TargetOptions)[];
  /** For every https target without its own. Default: Node's authorities, no client certificate. */
  tls?: TlsOptions;
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(options: ProxyRetryOptions) {
  return parseOptions(PACKAGE, options, (read) => ({
    targets:
      read.list('targets', 'URLs or { url } objects', (target) => target) ??
      read.refuse('targets', 'a list of URLs or { url } objects'),
    balancer: readBalancer(read),
    tls: read.group('tls', readTls),
    retry: readRetry(read),
    health: readHealth(read),
    probe: readProbe(read),
    connections: readConnections(read),
    ...readForwarding(read),
    skip: read.function('skip'),
  }));
}
