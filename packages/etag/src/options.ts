import { type CommonOptions, type HttpRequest, parseOptions, type Size } from '@servehttp/core';

import { LaterWeakening } from './later-weakening.ts';

export type Version = string | number | bigint;

/**
 * A resource's tag or version, the date of its last change, or both. `null` and `undefined` mean
 * that it does not exist.
 */
export type CurrentState =
  | Version
  | Date
  | { etag?: Version | null | undefined; lastModified?: Date | null | undefined }
  | null
  | undefined;

export interface EtagOptions extends CommonOptions {
  /** Whether the tags made here are weak (`W/"…"`). Default: `false`. */
  weak?: boolean;
  /** The largest body that is held and hashed. A larger one gets no tag. Default: `'1mb'`. */
  maxBodySize?: Size;
  /**
   * Looks up the resource before the handler runs. A 304 then skips the handler, and a write whose
   * precondition fails gets 412. Default: none, so the handler always runs and writes are not checked.
   */
  current?(req: HttpRequest): CurrentState | PromiseLike<CurrentState>;
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(options: EtagOptions | undefined) {
  return parseOptions('etag', options, (read) => ({
    weak: read.boolean('weak') ?? false,
    maxBodySize: read.size('maxBodySize') ?? 2 ** 20,
    current: read.function('current'),
    weakening: new LaterWeakening(),
    skip: read.function('skip'),
  }));
}
