import { chain } from '@servehttp/mount';

/**
 * Like `host.serve`, but with the host's own kind of handler and an error handler. On Fastify the
 * handler gets `request` and `reply`, and bodies are left unread.
 */
export function serveWithErrorHandler(host, middlewares, handler, errorHandler) {
  return host.serve(middlewares, {
    raw: [handler, errorHandler],
    // Express 4 ignores a rejection.
    express: (app) => app.use(chain(handler), errorHandler),
    fastify(app) {
      app.removeAllContentTypeParsers();
      app.addContentTypeParser('*', (_request, _body, done) => done(null));
      app.setErrorHandler(errorHandler);
      app.all('/*', handler);
    },
  });
}
