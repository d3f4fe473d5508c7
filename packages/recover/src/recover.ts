import {
  addVary,
  callHook,
  destroyResponse,
  editResponseHeaders,
  endWithBody,
  eventChannel,
  type HostRequest,
  type HostResponse,
  type HttpRequest,
  type HttpResponse,
  isClosed,
  isFastifyReply,
  isHttp2Response,
  type Next,
  notify,
  prepareErrorHeaders,
  rawRequest,
  rawResponse,
  reportHookError,
  sendErrorReply,
  sendReply,
  toError,
} from '@servehttp/core';
import { type RecoverOptions, readSettings } from './options.ts';
import { problemOf } from './problem.ts';
import { type ErrorBody, renderEnvelope, renderHtmlOrText, renderJson } from './render.ts';

/** An error middleware for Express and `chain`, and an error handler for Fastify. */
export type Recover = (error: unknown, req: HostRequest, res: HostResponse, next?: Next) => void;

const failures = eventChannel<{
  error: Error;
  req: HttpRequest;
  status: number;
  hasClientLeft: boolean;
}>('recover', 'error');

/**
 * Sends any error as problem JSON, HTML or text. Mount it last.
 *
 * @example
 * app.use(recover({ onError: (error) => console.error(error) }));
 */
export function recover(options?: RecoverOptions): Recover {
  const { onError, envelope, skip } = readSettings(options);

  function handle(error: Error, req: HttpRequest, response: HostResponse) {
    const res = rawResponse(response);
    const problem = problemOf(error, res.statusCode);
    const hasClientLeft = wasClosedByClient(res, error);
    failures.publish({ error, req, status: problem.status, hasClientLeft });
    if (hasClientLeft) return;
    if (onError) notify('recover', 'onError', () => onError(error, req, structuredClone(problem)));
    const send = (rendered: ErrorBody) => deliver(response, problem.status, error, rendered);
    const htmlOrText = renderHtmlOrText(problem, req);
    if (htmlOrText || !envelope) return send(htmlOrText ?? renderJson(problem));
    const wrap = async () => renderEnvelope(await envelope(structuredClone(problem), req, error));
    callHook(wrap, send, (hookError) => {
      reportHookError('recover', 'envelope', hookError);
      send(renderJson(problem));
    });
  }

  // Express and `chain` know an error middleware by its four parameters.
  return function recoverFromError(thrown, request, response, next) {
    const error = toError(thrown);
    const req = rawRequest(request);
    const passOn = () =>
      isFastifyReply(response) ? sendErrorReply(response, error) : next?.(error);
    callHook(
      () => skip?.(req),
      (isSkipped) => (isSkipped ? passOn() : handle(error, req, response)),
      (hookError) => {
        reportHookError('recover', 'skip', hookError);
        handle(error, req, response);
      },
    );
  };
}

/** `pipeline` closes a response too, when its source fails, and that error is worth a log line. */
function wasClosedByClient(res: HttpResponse, error: Error): boolean {
  if (!isClosed(res)) return false;
  if (isHttp2Response(res)) return res.req.aborted && res.stream.errored !== error;
  return !res.writableEnded && res.errored !== error;
}

function deliver(response: HostResponse, status: number, error: Error, rendered: ErrorBody): void {
  const res = rawResponse(response);
  if (res.writableEnded || isClosed(res)) return;
  if (res.headersSent) {
    destroyResponse(res, error);
    return;
  }
  // Bytes, because Fastify would pass a string through the route's serializer or add a charset.
  const body = Buffer.from(rendered.body);
  try {
    editResponseHeaders(response, () => {
      prepareErrorHeaders(res, status, error);
      // An HTTP client's error may carry the headers of the response that it got.
      for (const name of ['content-encoding', 'transfer-encoding']) {
        if (res.hasHeader(name)) res.removeHeader(name);
      }
      addVary(res, 'Accept');
      res.setHeader('Content-Type', rendered.contentType);
      res.setHeader('Content-Length', body.length);
      res.setHeader('X-Content-Type-Options', 'nosniff');
    });
    if (isFastifyReply(response)) sendReply(response, body);
    else endWithBody(res, body);
  } catch (thrown) {
    // Other middleware hooks into the response, and may throw from there.
    destroyResponse(res, toError(thrown));
  }
}
