import { performance } from 'node:perf_hooks';
import { onTestFinished, vi } from 'vitest';

/**
 * Stops the monotonic clock until the test ends, so that no quota refills and none of our timeouts
 * passes. Returns the function that moves it on. Node's own timers keep running.
 */
export function stopClock() {
  let now = 1000;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  return (milliseconds) => {
    now += milliseconds;
  };
}
