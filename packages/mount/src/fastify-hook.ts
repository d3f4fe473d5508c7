import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  destroyResponse,
  type FastifyReplyLike,
  type HttpRequest,
  invoke,
  linkRequest,
  moveHeadersToRaw,
  optionError,
  toError,
} from '@servehttp/core';
import { type Handler, unhandledErrors } from './chain.ts';

/** As much of Fastify's request and reply as the hook uses, so that Fastify is no dependency. */
interface FastifyRequest {
  raw: HttpRequest;
  body?: unknown;
  params?: unknown;
  user?: unknown;
}

type FastifyReply = Omit<FastifyReplyLike, 'send'>;

export type FastifyHook = (
  request: FastifyRequest,
  reply: FastifyReply,
  done: (error?: Error) => void,
) => void;

/**
 * Makes a middleware an `onRequest` or `preHandler` hook, for the app or one route.
 *
 * @example
 * app.get('/report', { preHandler: [authenticate, fastifyHook(cache())] }, handler);
 */
export function fastifyHook<Req = IncomingMessage, Res = ServerResponse>(
  middleware: Handler<Req, Res>,
): FastifyHook {
  if (typeof middleware !== 'function' || middleware.length > 3) {
    throw optionError('mount', 'middleware', 'a function of (req, res, next)', middleware);
  }
  return function hook(request, reply, done) {
    const req = exposeRequest(request);
    const res = reply.raw;
    linkRequest(req, res);
    invoke(
      req,
      unhandledErrors,
      (next) => {
        moveHeadersToRaw(reply);
        return middleware(req as Req, res as Res, next);
      },
      (error) => {
        if (!res.headersSent) {
          shareCookies(reply);
          done(error ? toError(error) : undefined);
        } else if (error) {
          // Fastify would try to send the headers twice.
          unhandledErrors.publish({ error, req });
          if (!res.writableEnded) destroyResponse(res, toError(error));
        } else {
          done();
        }
      },
    );
  };
}

/** Puts what Fastify has parsed or authenticated where Express middleware looks for it. */
function exposeRequest({ raw, body, params, user }: FastifyRequest): HttpRequest {
  const req: HttpRequest & Omit<FastifyRequest, 'raw'> & { originalUrl?: string } = raw;
  req.originalUrl ??= req.url;
  req.params = params;
  if (body !== undefined) req.body = body;
  if (user !== undefined && user !== null) req.user = user;
  return req;
}

/** Fastify adds a cookie to those on `reply`, but replaces those on `raw`. */
function shareCookies(reply: FastifyReply): void {
  const cookies = reply.raw.getHeader('set-cookie');
  if (cookies === undefined) return;
  reply.removeHeader('set-cookie');
  reply.header('set-cookie', cookies);
  reply.raw.setHeader('set-cookie', cookies);
}
