import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { toError } from '../errors.ts';
import { HOP_BY_HOP } from '../http/header-values.ts';
import { applyHeaders, restoreHeaders } from '../response/headers.ts';
import type { BodySink } from '../response/intercept/intercept.ts';
import { destroyResponse, isHttp2Response } from '../response/state.ts';
import type { HttpResponse } from '../types.ts';
import type { CapturedResponse } from './capture.ts';
import type { ReplayPair } from './pair.ts';

/** The async contexts for calls on the client's response, and for calls back into the handler. */
export interface ForwardContexts {
  toClient<Result>(run: () => Result): Result;
  toHandler(run: () => void): void;
}

const SAME_CONTEXT: ForwardContexts = { toClient: (run) => run(), toHandler: (run) => run() };

/** Replaces the status and all headers of `res` with a replay's. */
function copyHeaders({ res: source, status, headers }: CapturedResponse, res: HttpResponse) {
  const { getRawHeaderNames } = source as unknown as { getRawHeaderNames(): string[] };
  const named: OutgoingHttpHeaders = {};
  for (const name of getRawHeaderNames.call(source)) {
    const key = name.toLowerCase();
    if (key in headers && !(isHttp2Response(res) && HOP_BY_HOP.has(key)))
      named[name] = headers[key];
  }
  restoreHeaders(res, {});
  applyHeaders(res, named);
  res.statusCode = status;
  res.sendDate = source.sendDate;
  if (!isHttp2Response(res)) res.statusMessage = source.statusMessage;
}

/**
 * Gives `res` a replay's status and headers, and then its body within each of the handler's calls.
 * Middleware on `res` sees the same writes, with the same effect, as if the handler had made them there.
 */
export function forwardResponse(
  response: CapturedResponse,
  res: HttpResponse,
  { toClient, toHandler } = SAME_CONTEXT,
): BodySink {
  const { res: source, interception } = response;
  copyHeaders(response, res);
  function send<Result>(call: () => Result): Result | undefined {
    try {
      return toClient(call);
    } catch (thrown) {
      destroyResponse(res, toError(thrown));
      return undefined;
    }
  }
  let hasWritten = false;
  send(() => res.on('drain', () => toHandler(() => interception.resumeHandler())));
  return {
    write(chunk, done) {
      hasWritten = true;
      return send(() => res.write(chunk, done)) ?? false;
    },
    flushHeaders: () => send(() => (res as ServerResponse).flushHeaders()),
    abort: () => destroyResponse(res),
    end: (chunk) =>
      send(() => {
        const trailers = trailersOf(source);
        if (trailers) {
          res.addTrailers(trailers);
          // Trailers need chunks, and Node would send a body that it is given whole with its length.
          if (source.chunkedEncoding && !hasWritten && !res.headersSent)
            res.writeHead(res.statusCode);
        }
        // On Node 20, an empty last chunk makes HTTP/2 send freed memory in place of earlier ones.
        if (chunk?.length) res.end(chunk);
        else res.end();
      }),
  };
}

/** What `addTrailers` was given. Node keeps it only as text. */
function trailersOf(res: ServerResponse): OutgoingHttpHeaders | undefined {
  const text = (res as { _trailer?: string })._trailer;
  if (!text) return undefined;
  const trailers: Record<string, string[]> = Object.create(null);
  for (const [, name = '', value = ''] of text.matchAll(/(.*?): (.*)\r\n/g)) {
    trailers[name] = [...(trailers[name] ?? []), value];
  }
  return trailers;
}

/**
 * Passes on what a replay's handler does beside its response: informational responses, and the
 * socket's timeout. `clientResponse` returns nothing once the replay has been abandoned.
 */
export function forwardConnectionCalls(
  { res, socket }: ReplayPair,
  clientResponse: () => HttpResponse | undefined,
): void {
  for (const name of ['writeEarlyHints', 'writeProcessing', 'writeInformation']) {
    if (!(name in res)) continue;
    Reflect.set(res, name, (...args: unknown[]) => {
      const client = clientResponse();
      return client && Reflect.get(client, name)?.(...args);
    });
  }
  let isListening = false;
  function onTimeout(): void {
    if (socket.destroyed) return;
    // As on Node's servers, a timeout that nobody listens for closes the connection.
    if (!res.emit('timeout', socket) && !socket.emit('timeout')) clientResponse()?.destroy();
  }
  socket.setTimeout = (timeout, listener) => {
    if (listener) socket.once('timeout', listener);
    clientResponse()?.setTimeout(timeout, isListening ? undefined : onTimeout);
    isListening = true;
    return socket;
  };
}
