import { performance } from 'node:perf_hooks';
import { onTestFinished, vi } from 'vitest';

export const ok = (_req, res) => void res.end('ok');

/** Stops the memory store's clock until the test ends. Gives the function that moves it on. */
export function stopClock() {
  let now = 1000;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  return (milliseconds) => {
    now += milliseconds;
  };
}

/** The statuses of one request for each set of headers, sent in turn. */
export async function statusesOf(app, headerSets) {
  const statuses = [];
  for (const headers of headerSets) statuses.push((await app.request('/', { headers })).status);
  return statuses;
}

export const times = (count, headers = {}) => Array.from({ length: count }, () => headers);

/** Wraps a middleware, and keeps the errors that it gives to `next`. */
export function watchErrors(middleware) {
  const errors = [];
  const watched = (req, res, next) =>
    middleware(req, res, (error) => {
      if (error) errors.push(error);
      next(error);
    });
  return { watched, errors };
}
