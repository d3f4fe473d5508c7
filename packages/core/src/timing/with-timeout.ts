import { callHook } from '../middleware/hooks.ts';
import { NEVER, Timer } from './timer.ts';

/**
 * Settles as `work` does, unless that takes more than `timeout` milliseconds. Then the outcome is
 * what `onTimeout` returns or throws. `timeout` may be infinite.
 */
export function withTimeout<Value, Fallback>(
  work: Value | PromiseLike<Value>,
  timeout: number,
  onTimeout: () => Fallback,
): Promise<Value | Fallback> {
  if (timeout === NEVER) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    const expire = () => callHook(onTimeout, resolve, reject);
    const timer = new Timer(expire, { ref: true }).start(timeout);
    Promise.resolve(work)
      .then(resolve, reject)
      .then(() => timer.stop());
  });
}
