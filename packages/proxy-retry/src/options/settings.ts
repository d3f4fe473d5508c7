import { type CommonOptions, optionError, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { type BalancerOptions, readBalancer } from './balancer.ts';
import { type ConnectionOptions, readConnections } from './connections.ts';
import { type ForwardingOptions, readForwarding } from './forwarding.ts';
import { type HealthCheckOptions, readHealth, readProbe } from './health.ts';
import { type RetryOptions, readRetry } from './retry.ts';
import { redacted } from './target-url.ts';
import type { TargetOptions } from './targets.ts';
import { readTransport, type TransportOptions } from './transport.ts';

export interface ProxyRetryOptions
  extends CommonOptions,
    BalancerOptions,
    RetryOptions,
    HealthCheckOptions,
    ConnectionOptions,
    TransportOptions,
    ForwardingOptions {
  /** Where requests go. It may be empty until `addTarget` is called. Required. */
  targets: readonly (string | URL | TargetOptions)[];
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(options: ProxyRetryOptions) {
  return parseOptions(PACKAGE, options, (read) => ({
    targets: readTargetList(read.raw('targets')),
    balancer: readBalancer(read),
    transport: readTransport(read),
    retry: readRetry(read),
    health: readHealth(read),
    probe: readProbe(read),
    connections: readConnections(read),
    ...readForwarding(read),
    skip: read.function('skip'),
  }));
}

function readTargetList(given: unknown): readonly unknown[] {
  if (Array.isArray(given) && !given.includes(undefined)) return given;
  throw optionError(PACKAGE, 'targets', 'a list of URLs or { url } objects', redacted(given));
}
