export const ok = (_req, res) => void res.end('ok');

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
