import { type Duration, isRecord, type OptionReader, type Size } from '@servehttp/core';

export interface RedisLocalOptions {
  /** The memory for local copies: bodies, headers and keys together. Default: `'32mb'`. */
  maxSize?: Size;
  /**
   * How long a copy is used before Redis is asked again, and so the longest that it can be stale
   * when the notification of a change is lost. Default: `'1s'`.
   */
  maxAge?: Duration;
}

export interface LocalSettings {
  maxSize: number;
  maxAge: number;
}

export function readLocal(
  read: OptionReader<{ local?: boolean | RedisLocalOptions }>,
): LocalSettings | undefined {
  const defaults = { maxSize: 32 * 2 ** 20, maxAge: 1000 };
  const given = read.raw('local');
  if (given === undefined || typeof given === 'boolean') return given ? defaults : undefined;
  if (!isRecord(given)) read.refuse('local', 'true, false or { maxSize, maxAge }');
  return read.group('local', (local) => ({
    maxSize: local.size('maxSize', { min: 1 }) ?? defaults.maxSize,
    maxAge: local.timeout('maxAge') ?? defaults.maxAge,
  }));
}
