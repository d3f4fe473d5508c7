import { type Duration, NEVER, type OptionReader } from '@servehttp/core';

/** A duration, or `false` for no limit. */
export type Timeout = Duration | false;

export function readTimeout<Options extends object>(
  read: OptionReader<Options>,
  key: keyof Options & string,
  range?: { min: number },
): number | undefined {
  return read.raw(key) === false ? NEVER : read.timeout(key, range);
}
