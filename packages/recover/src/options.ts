import { type CommonOptions, type HttpRequest, parseOptions } from '@servehttp/core';
import type { Problem } from './problem.ts';

export interface RecoverOptions extends CommonOptions {
  /**
   * Called for each error, for logging, unless the client has disconnected. `problem.status`
   * separates client errors from server errors. Default: nothing is logged.
   */
  onError?(error: Error, req: HttpRequest, problem: Problem): unknown;
  /**
   * Returns the value to send as `application/json` in place of problem JSON. It may be async.
   * Default: the problem is sent as `application/problem+json`.
   */
  envelope?(problem: Problem, req: HttpRequest, error: Error): unknown;
}

export const readSettings = (options: RecoverOptions | undefined) =>
  parseOptions('recover', options, (read) => ({
    onError: read.function('onError'),
    envelope: read.function('envelope'),
    skip: read.function('skip'),
  }));
