import { stopClock } from '#test/clock';
import { currentAttempt, retryMax } from '../src/index.ts';

export const quick = { minTimeout: 0, maxTimeout: 0 };

/** Both forms behind one call: `form.serve(host, options, handler, earlierMiddlewares)`. */
export const forms = [
  {
    name: 'mounted',
    isWrapping: false,
    serve: (host, options, handler, earlier = []) =>
      host.serve([...earlier, retryMax({ ...quick, ...options })], handler),
  },
  {
    name: 'wrapping',
    isWrapping: true,
    serve: (host, options, handler, earlier = []) =>
      host.serve(earlier, retryMax({ ...quick, ...options }, handler)),
  },
];

/** Every form on every host, as `{ name, host, isWrapping, serve(options, handler, earlier) }`. */
export const everyForm = (hosts) =>
  hosts.flatMap((host) =>
    forms.map(({ name, isWrapping, serve }) => ({
      name: `${name} on ${host.name}`,
      host,
      isWrapping,
      serve: (...args) => serve(host, ...args),
    })),
  );

/** A handler that takes one step for each attempt, and repeats the last. `runs` lists the attempts. */
export function steps(...list) {
  const handler = (req, res, next) => {
    const { number } = currentAttempt(req);
    handler.runs.push(number);
    return list[Math.min(number, list.length) - 1](req, res, next);
  };
  handler.runs = [];
  return handler;
}

export const answer =
  (status, body = `status ${status}`, headers = {}) =>
  (_req, res) => {
    res.statusCode = status;
    for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
    res.end(body);
  };

export const ok = answer(200, 'ok');
export const unavailable = answer(503);
export const hang = () => {};

let advance;

/** Until the test ends, no time limit passes unless `overrun` is called, however busy the machine. */
export function holdTimeLimits() {
  advance = stopClock();
}

/** A step that hangs, and moves the stopped clock past its time limit. */
export const overrun = () => void advance(100);

export const throwing =
  (properties = {}) =>
  () => {
    throw Object.assign(new Error('deadlock'), properties);
  };

/** Serves with the host's own error handling, which answers late with the error's code or message. */
export function serveWithErrorHandler(host, middlewares, handler) {
  const describe = (error) => `host saw ${error.code ?? error.message}`;
  const onError = (error, _req, res, _next) => {
    setTimeout(answer(error.status ?? 500, describe(error)), 5, _req, res);
  };
  return host.serve(middlewares, {
    raw: [handler, onError],
    express: (app) => app.use(handler, onError),
    fastify(app) {
      app.setErrorHandler(async (error, _request, reply) => {
        reply.code(error.status ?? 500);
        return describe(error);
      });
      app.all('/*', (request, reply) => void handler(request.raw, reply.raw));
    },
  });
}
