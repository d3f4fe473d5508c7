import { type CommonOptions, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { type BalancerOptions, readBalancer } from './balancer.ts';
import {
  type ConnectionOptions,
  readConnections,
  readTransport,
  type TransportOptions,
} from './connections.ts';
import { type ForwardingOptions, readForwarding } from './forwarding.ts';
import { type HealthCheckOptions, readHealth, readProbe } from './health.ts';
import { type OverloadOptions, readMaxRequests, readQueue } from './overload.ts';
import { type RetryOptions, readRetry } from './retry.ts';
import type { TargetOptions } from './targets.ts';

export interface ProxyRetryOptions
  extends CommonOptions,
    BalancerOptions,
    RetryOptions,
    HealthCheckOptions,
    OverloadOptions,
    ConnectionOptions,
    TransportOptions,
    ForwardingOptions {
  /** Where requests go. It may be empty until `setTargets` or `addTarget` is called. Required. */
  targets: readonly (string | URL | TargetOptions)[];
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(options: ProxyRetryOptions) {
  return parseOptions(PACKAGE, options, (read) => ({
    targets: read.raw('targets'),
    balancer: readBalancer(read),
    transport: readTransport(read),
    retry: readRetry(read),
    health: readHealth(read),
    probe: readProbe(read),
    maxRequests: readMaxRequests(read) ?? Number.POSITIVE_INFINITY,
    queue: readQueue(read),
    connections: readConnections(read),
    ...readForwarding(read),
    skip: read.function('skip'),
  }));
}
