import { type Duration, isRecord, type OptionReader, parseOptions } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import { readTimeout, type Timeout } from './connections.ts';

export interface HealthCheckOptions {
  /** The circuit breaker: ejects a failing target, and skips a frozen or slow one. Default: on. */
  health?: HealthOptions | false;
  /** Checks each target with a request of the proxy's own. Default: off. */
  probe?: ProbeOptions;
}

export interface HealthOptions {
  /** Failures in a row that eject a target. Default: 5. */
  failures?: number;
  /** The wait before a trial request. It doubles with each ejection. Default: `'5s'`. */
  coolDown?: Duration;
  /** The cap of that wait. Default: `'1m'`, or `coolDown` if that is longer. */
  maxCoolDown?: Duration;
  /** The time over which a restored target returns to its full share. Default: `'10s'`. */
  slowStart?: Duration;
}

export interface ProbeOptions {
  /** Requested with GET, below the target's base path. Any 2xx or 3xx passes. Required. */
  path: string;
  /** The wait between two probes of a target. Default: `'5s'`. */
  interval?: Duration;
  /** For a probe's connection and response headers. Default: `'2s'`. */
  timeout?: Timeout;
  /** Failed probes in a row that eject a target. Default: 2. */
  failures?: number;
  /** Passed probes in a row that restore it. Default: 2. */
  successes?: number;
}

export type HealthSettings = ReturnType<typeof readHealth>;
export type ProbeSettings = NonNullable<ReturnType<typeof readProbe>>;

type Reader = OptionReader<HealthCheckOptions>;

export function readHealth(read: Reader) {
  const given = read.raw('health');
  if (given === false) {
    // Probes can still eject a target, which then returns with the usual slow start.
    const defaults = parseOptions(PACKAGE, {}, readBreaker);
    return { ...defaults, failures: Number.POSITIVE_INFINITY, skipsLagging: false };
  }
  if (given !== undefined && !isRecord(given)) read.refuse('health', 'an object or false');
  return read.group('health', readBreaker);
}

function readBreaker(read: OptionReader<HealthOptions>) {
  const coolDown = read.timeout('coolDown') ?? 5000;
  return {
    failures: read.integer('failures', { min: 1 }) ?? 5,
    skipsLagging: true,
    coolDown,
    maxCoolDown: read.timeout('maxCoolDown', { min: coolDown }) ?? Math.max(coolDown, 60_000),
    slowStart: read.duration('slowStart') ?? 10_000,
  };
}

export function readProbe(read: Reader) {
  if (read.raw('probe') === undefined) return undefined;
  const accepts = "a path, such as '/health'";
  return read.group('probe', (probe) => ({
    path:
      probe.custom('path', accepts, (path) =>
        typeof path === 'string' && /^\/[!-~]*$/.test(path) ? path : undefined,
      ) ?? probe.refuse('path', accepts),
    interval: probe.timeout('interval') ?? 5000,
    timeout: readTimeout(probe, 'timeout') ?? 2000,
    failures: probe.integer('failures', { min: 1 }) ?? 2,
    successes: probe.integer('successes', { min: 1 }) ?? 2,
  }));
}
