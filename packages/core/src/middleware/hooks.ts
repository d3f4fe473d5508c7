import { toError } from '../errors.ts';
import { eventChannel } from '../events.ts';
import type { CommonOptions, Middleware } from '../types.ts';

export function isPromiseLike<Value>(value: unknown): value is PromiseLike<Value> {
  return typeof (value as PromiseLike<Value> | undefined)?.then === 'function';
}

/**
 * Runs a user's function, sync or async, and stays synchronous if it is. Exactly one of the two
 * callbacks is called. They must not throw, since after a promise nothing would catch it.
 */
export function callHook<Value>(
  run: () => Value | PromiseLike<Value>,
  onValue: (value: Value) => void,
  onError: (error: Error) => void,
): void {
  let result: Value | PromiseLike<Value>;
  try {
    result = run();
  } catch (thrown) {
    onError(toError(thrown));
    return;
  }
  if (isPromiseLike<Value>(result)) result.then(onValue, (thrown) => onError(toError(thrown)));
  else onValue(result);
}

export const ignore = (): void => {};

/** Publishes the failure of a user's hook that must not fail the request. */
export function reportHookError(packageName: string, hook: string, error: unknown): void {
  eventChannel(packageName, 'hook-error').publish({ hook, error });
}

/** Runs a hook that only observes, such as `onRetry`. */
export function notify(packageName: string, hook: string, run: () => unknown): void {
  callHook(run, ignore, (error) => reportHookError(packageName, hook, error));
}

/** Applies the `skip` option: a skipped request goes to `bypass`. Without one, this costs nothing. */
export function withSkip(
  skip: CommonOptions['skip'],
  middleware: Middleware,
  bypass: Middleware = (_req, _res, next) => next(),
): Middleware {
  if (!skip) return middleware;
  const skippable: Middleware = (req, res, next) => {
    // A promise is truthy: were it not awaited, an async `skip` would turn the middleware off.
    callHook(
      () => skip(req),
      (skipped) => (skipped ? bypass : middleware)(req, res, next),
      next,
    );
  };
  return Object.defineProperty(skippable, 'name', { value: middleware.name });
}
