import {
  addVary,
  callHook,
  type HostResponse,
  isGetOrHead,
  isPromiseLike,
  linkRequest,
  type Middleware,
  optionError,
  statusAllowsBody,
  toError,
  withSkip,
} from '@servehttp/core';
import { fail } from './fail.ts';
import { parseFormatRequest } from './format-request.ts';
import { type Format, formatsOf } from './formats.ts';
import { negotiatorFor } from './negotiate.ts';
import { type RespondOptions, readSettings } from './options.ts';
import { misuse, Reply } from './reply.ts';
import { release, sourceOf, stream } from './stream.ts';

export interface Responder extends Middleware {
  /**
   * Sends a value in the format that the client prefers, with the status and headers that are set on
   * `res`, which may be Fastify's `reply`. An async iterable or an iterator is streamed. A function
   * is called for the value, with a signal that aborts when the response closes.
   *
   * Resolves when the response has closed, and never rejects.
   */
  send(res: HostResponse, produce: (signal: AbortSignal) => unknown): Promise<void>;
  send(res: HostResponse, value: unknown): Promise<void>;
}

/**
 * Sends one value as JSON, XML, a stream or a format of your own, as `Accept` asks.
 *
 * @example
 * const api = respond();
 * app.get('/users', api, (req, res) => api.send(res, users));
 */
export function respond(options?: RespondOptions): Responder {
  const settings = readSettings(options);
  const formats = formatsOf(settings);
  if (formats.length === 0) {
    const accepts = 'an object that leaves at least one format enabled';
    throw optionError('respond', 'formats', accepts, options?.formats);
  }
  const chooseFormat = negotiatorFor(formats);
  const chooseStreamFormat = negotiatorFor(formats.filter(({ frame }) => frame));

  /** A write must not be carried out and then refused. A read may never get to `send`. */
  const checkAcceptable: Middleware = (req, res, next) => {
    linkRequest(req, res);
    if (isGetOrHead(req) || req.method === 'OPTIONS') return next();
    callHook(
      () => chooseFormat(parseFormatRequest(req, settings)),
      () => next(),
      (error) => {
        if (!res.headersSent) addVary(res, 'Accept');
        next(error);
      },
    );
  };

  /** Awaits only what it must: Fastify ends the reply of an async handler that has sent nothing. */
  async function deliver(reply: Reply, given: unknown): Promise<void> {
    const { res } = reply;
    const produced = typeof given === 'function' ? given(reply.signal) : given;
    const value = isPromiseLike(produced) ? await produced : produced;
    const hasNoBody = value === undefined || !statusAllowsBody(res.statusCode);
    let unread = sourceOf(value);
    try {
      if (reply.isClosed) return;
      reply.vary();
      if (hasNoBody) return reply.endEmpty();
      if (!res.req.headers) throw misuse('res.req is not set; mount the middleware before send');
      const request = parseFormatRequest(res.req, settings);
      if (!unread) {
        const format = chooseFormat(request);
        const body = format.encode(value, request);
        return reply.end(format.contentType, isPromiseLike(body) ? await body : body);
      }
      const { contentType, frame } = chooseStreamFormat(request) as Required<Format>;
      const begin = () => reply.open(contentType);
      if (res.req.method === 'HEAD') return void begin().end();
      const source = unread;
      unread = undefined;
      const { heartbeat } = settings;
      await stream(source, { framing: frame(request), heartbeat, signal: reply.signal, begin });
    } finally {
      if (unread) release(unread);
    }
  }

  function send(response: HostResponse, value: unknown): Promise<void> {
    const reply = new Reply(response);
    deliver(reply, value).catch((thrown) => {
      const error = toError(thrown);
      const isOwnAbort = error.name === 'AbortError' && reply.isClosed;
      if (!isOwnAbort) fail(error, reply, settings);
    });
    return reply.closed;
  }

  return Object.assign(withSkip(settings.skip, checkAcceptable), { send });
}
