import type { OutgoingHttpHeaders } from 'node:http';
import { codedError } from '../errors.ts';
import { ignore } from '../middleware/hooks.ts';
import { snapshotHeaders } from '../response/headers.ts';
import {
  type BodySink,
  type Interception,
  interceptResponse,
} from '../response/intercept/intercept.ts';
import { statusAllowsBody } from '../response/state.ts';
import type { Chunk } from '../types.ts';
import { type ReplayPair, serverOf } from './pair.ts';

/** A replay's response, at its first body bytes. */
export interface CapturedResponse extends ReplayPair {
  status: number;
  headers: OutgoingHttpHeaders;
  /** Call its `resumeHandler` after a write of the sink has returned `false`. */
  interception: Interception;
}

/**
 * Hands a replay's response to the sink that `onResponse` returns, write by write, as the handler
 * makes them. If the replay is aborted before its end, `onAbort` is called, and the sink's `abort`.
 */
export function captureResponse(
  pair: ReplayPair,
  onResponse: (response: CapturedResponse) => BodySink,
  onAbort: (error: Error) => void,
): void {
  const { req, res, socket } = pair;
  // A body for HEAD is passed on where Node allows it, since middleware derives headers from it.
  const isRefused = req.method === 'HEAD' && Object(serverOf(req)).rejectNonStandardBodyWrites;
  let sink: BodySink | undefined;
  let hasEnded = false;

  function start(interception: Interception): BodySink {
    const { status } = interception;
    const hasBody = !isRefused && statusAllowsBody(status);
    const bodyOf = (chunk: Chunk | undefined) => (hasBody ? chunk : undefined);
    // Node gets the first call and the end, so that the pair's state, events and subclass work as
    // usual. It is spared the rest, which it would queue write by write, and so cannot count it.
    res.strictContentLength = false;
    function begin(callNode: () => void): BodySink | undefined {
      if (sink) return sink;
      // The hooks on `writeHead` have run, and Node's call for implicit headers would repeat them.
      const hooked = res.writeHead;
      res.writeHead = writeHead;
      callNode();
      res.writeHead = hooked;
      if (socket.destroyed) return undefined;
      sink = onResponse({ ...pair, status, headers: snapshotHeaders(res), interception });
      return sink;
    }
    const flush = () => interception.flushHeaders();
    return {
      write(chunk, done) {
        const target = begin(hasBody ? () => interception.write(chunk) : flush);
        if (target && hasBody) return target.write(chunk, done);
        if (done) process.nextTick(done);
        return target !== undefined;
      },
      end(chunk) {
        if (sink) interception.end();
        const target = begin(() => interception.end(bodyOf(chunk)));
        hasEnded = target !== undefined;
        target?.end(bodyOf(chunk));
      },
      flushHeaders: () => begin(flush)?.flushHeaders?.(),
      drain: ignore,
    };
  }

  const layer = interceptResponse(res, { start });
  const { writeHead } = res;
  socket.once('close', () => {
    if (hasEnded) return;
    // What the handler still does must not throw where nothing would catch it.
    layer.takeOver();
    const error = codedError('ECONNRESET', 'The response was aborted before its end');
    onAbort(Object.assign(error, { cause: socket.errored ?? undefined }));
    sink?.abort?.();
  });
}
