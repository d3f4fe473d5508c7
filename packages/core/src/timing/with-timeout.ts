/**
 * Settles as `work` does, unless that takes more than `timeout` milliseconds. Then the outcome is
 * what `onTimeout` gives or throws. `timeout` may be infinite.
 */
export function withTimeout<Value, Fallback>(
  work: Value | PromiseLike<Value>,
  timeout: number,
  onTimeout: () => Fallback,
): Promise<Value | Fallback> {
  if (timeout === Number.POSITIVE_INFINITY) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    let isSettled = false;
    function expire(): void {
      try {
        if (!isSettled) resolve(onTimeout());
      } catch (error) {
        reject(error);
      }
    }
    // After a busy spell timers run before sockets are read, so the answer may be here already.
    const timer = setTimeout(() => setImmediate(expire), Math.max(0, timeout));
    Promise.resolve(work)
      .then(resolve, reject)
      .then(() => {
        isSettled = true;
        clearTimeout(timer);
      });
  });
}
