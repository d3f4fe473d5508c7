import type { HttpRequest } from '../types.ts';
import { isHttp2 } from './properties.ts';

// Every use of a request stream's undocumented members is here, except for calls of `_read`.
interface Internals {
  readableBuffer: Iterable<Buffer | string | null>;
  _readableState: { ended: boolean; dataEmitted: boolean };
}

const internalsOf = (req: HttpRequest) => req as unknown as Internals;

/** `req.complete` will not do: serverless-http sets it before it has pushed a byte. */
export const hasBodyArrived = (req: HttpRequest): boolean =>
  isHttp2(req) ? req.stream.readableEnded : internalsOf(req)._readableState.ended;

/** `read` and `unshift` would mark the body as consumed, which stops Node from discarding it. */
export function bufferedChunks(req: HttpRequest): Buffer[] {
  if (req.readableLength === 0) return [];
  return [...internalsOf(req).readableBuffer]
    .filter((chunk) => chunk !== null)
    .map((chunk) =>
      typeof chunk === 'string' ? Buffer.from(chunk, req.readableEncoding ?? 'utf8') : chunk,
    );
}

/** Joins the chunks that wait in the request's buffer, and leaves the body unread. */
export function joinBufferedChunks(req: HttpRequest): void {
  const hasReader = req.listenerCount('data') + req.listenerCount('readable') > 0;
  if (hasReader || req.readableLength === 0) return;
  const state = internalsOf(req)._readableState;
  const { dataEmitted } = state;
  req.unshift(req.read(), req.readableEncoding ?? undefined);
  state.dataEmitted = dataEmitted;
}

/** Present and future readers get `error` and no further byte. The response is not affected. */
export function failReaders(req: HttpRequest, error: Error): void {
  if ('_lightMyRequest' in req) {
    failWithoutDestroying(req, error);
    return;
  }
  // The stock method would destroy the socket. Like it, this emits no error that nobody hears.
  req._destroy = (_error, done) => done(req.listenerCount('error') > 0 ? error : null);
  req.destroy(error);
  // Express answers an error only once `on-finished` has heard 'end' or 'finish' from the request.
  // Readers take the first for a complete body, and ignore the second.
  req.on('newListener', (event) => {
    if (event === 'finish') process.nextTick(() => req.emit('finish'));
  });
}

/** light-my-request destroys the response with its request, or else ignores `destroy`. */
function failWithoutDestroying(req: HttpRequest, error: Error): void {
  req.read = () => null;
  // A reader that cleans up after the error would otherwise take the response with it.
  req.destroy = () => req as never;
  let isScheduled = false;
  const scheduleError = () => {
    if (isScheduled) return;
    isScheduled = true;
    process.nextTick(() => {
      isScheduled = false;
      if (req.listenerCount('error') > 0) req.emit('error', error);
    });
  };
  scheduleError();
  req.on('newListener', (event) =>
    event === 'data' || event === 'readable' ? scheduleError() : undefined,
  );
}
