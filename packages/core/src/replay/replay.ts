import type { ServerResponse } from 'node:http';
import { codedError, toError } from '../errors.ts';
import { ignore } from '../middleware/hooks.ts';
import type { BodySink } from '../response/intercept/intercept.ts';
import type { HttpRequest } from '../types.ts';
import { type CapturedResponse, captureResponse } from './capture.ts';
import { preparePairs, type ReplayOptions, type ReplayPair, serverOf } from './pair.ts';

/** Whether a request came through a server. One that a test tool or an adapter injected did not. */
export const canReplay = (req: HttpRequest): boolean => Boolean(serverOf(req));

export const noServerError = (): Error =>
  codedError('ERR_REPLAY_NO_SERVER', 'The request cannot be run again: it came through no server');

/** Runs the server's whole stack on a pair. A listener that throws aborts the response. */
export function dispatchReplay({ req, res, socket }: ReplayPair): void {
  const server = serverOf(req);
  if (!server) throw noServerError();
  try {
    // Not `emit`, which tracing libraries patch to start a new trace.
    for (const listener of server.rawListeners('request')) listener.call(server, req, res);
  } catch (thrown) {
    socket.destroy(toError(thrown));
    throw thrown;
  }
}

/**
 * Prepares to run a request through its server again, in this process and in the caller's async
 * context, on a new `req` and `res`. Call it while the client is still connected. A replay resolves
 * with its response when that is over, and rejects if it is aborted.
 */
export function prepareReplay(req: HttpRequest) {
  const createPair = preparePairs(req);
  return (options: ReplayOptions, onResponse = discardBody) =>
    new Promise<ServerResponse>((resolve, reject) => {
      const { signal } = options;
      signal?.throwIfAborted();
      const pair = createPair(options);
      captureResponse(pair, onResponse, (error) => reject(signal?.reason ?? error));
      pair.socket.once('close', () => resolve(pair.res));
      dispatchReplay(pair);
    });
}

/** Takes a socket's worth of bytes in each turn of the event loop, or an endless writer would spin. */
export function discardBody({ interception, socket }: CapturedResponse): BodySink {
  let taken = 0;
  function resume(): void {
    taken = 0;
    interception.resumeHandler();
  }
  return {
    write(chunk, done) {
      if (taken === 0) setImmediate(resume);
      taken += chunk.length || 1;
      if (done) process.nextTick(done);
      return taken < socket.writableHighWaterMark;
    },
    end: ignore,
  };
}
