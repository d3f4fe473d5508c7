import { codedError } from '../errors.ts';
import type { HttpRequest } from '../types.ts';
import { hasConnection, isHttp2 } from './properties.ts';
import { bufferedChunks, failReaders, hasBodyArrived } from './stream-internals.ts';

export interface BodyObserver {
  /** A chunk arrived. The reader gets it afterwards, unless this calls `cutBody`. */
  data(chunk: Buffer): void;
  /** The whole body has arrived. */
  end(): void;
  /** The body will never be whole: the client left, or it was cut. */
  fail(error: Error): void;
}

/** Shared by all copies of `core` in a process: it may gain properties, but never change them. */
interface Tap {
  observers: BodyObserver[];
  /** `true` once the body is whole, or the reason why it never will be. */
  outcome: true | Error | undefined;
  /** Set once the body is cut: takes each further chunk, and `null` at the end. */
  discard: ((chunk: Buffer | null) => void) | undefined;
}

const TAP = Symbol.for('servehttp.tap');

/**
 * Shows `observer` a request's body as it arrives, beginning with what is buffered and unread.
 * It neither consumes the body nor starts its flow, so the host's own parser still gets all of it.
 * Observers are called in the order in which they came, possibly before this returns.
 */
export function tapBody(req: HttpRequest, observer: BodyObserver): void {
  const tap = tapOf(req);
  tap.observers.push(observer);
  const earlierOutcome = tap.outcome;
  for (const chunk of bufferedChunks(req)) {
    if (typeof tap.outcome !== 'object') observer.data(chunk);
  }
  if (typeof earlierOutcome === 'object') observer.fail(earlierOutcome);
  else if (earlierOutcome && tap.outcome === true) observer.end();
}

/**
 * Fails a body for its reader, who gets `error` and no further byte, but leaves the connection open
 * for an answer. What the client still sends goes to `discard`, with `null` at its end.
 */
export function cutBody(req: HttpRequest, error: Error, discard: (chunk: Buffer | null) => void) {
  const tap = tapOf(req);
  if (tap.discard) return;
  const hasArrived = tap.outcome === true;
  tap.discard = discard;
  conclude(tap, error);

  failReaders(req, error);

  if (hasArrived) {
    process.nextTick(discard, null);
  } else if (isHttp2(req)) {
    // A destroyed request reads no more, so the rest is taken from the stream beneath it.
    req.removeAllListeners('pause');
    req.stream.on('data', discard).resume();
  } else if (hasConnection(req)) {
    // This resumes the socket, and keeps Node from dropping the rest unseen after the response.
    req._read(0);
  }
}

function tapOf(req: HttpRequest & { [TAP]?: Tap }): Tap {
  req[TAP] ??= installTap(req);
  return req[TAP];
}

function installTap(req: HttpRequest): Tap {
  const tap: Tap = { observers: [], outcome: outcomeSoFar(req), discard: undefined };
  if (tap.outcome) return tap;

  const push = req.push.bind(req);
  let isEnding = false;
  // Named first, for the garbage collector's sake: see `interceptResponse`.
  function tappedPush(data: Buffer | string | null, encoding?: BufferEncoding): boolean {
    // serverless-http pushes its whole body for each read, even one that an observer makes at the end.
    if (isEnding) return false;
    const chunk = typeof data === 'string' ? Buffer.from(data, encoding) : data;
    if (tap.discard) {
      if (chunk === null || !isHttp2(req)) tap.discard(chunk);
      return true;
    }
    if (chunk !== null) {
      for (const observer of tap.observers) if (!tap.discard) observer.data(chunk);
    } else if (!tap.outcome) {
      // HTTP/2 ends the request of a stream that was reset as if its body were whole.
      isEnding = true;
      conclude(tap, wasReset(req) ? abortError() : true);
      isEnding = false;
    }
    return tap.discard ? true : push(chunk);
  }
  req.push = tappedPush;
  req.once('close', () => tap.outcome ?? conclude(tap, abortError()));
  return tap;
}

function conclude(tap: Tap, outcome: true | Error): void {
  tap.outcome = outcome;
  for (const observer of tap.observers) {
    if (outcome === true) observer.end();
    else observer.fail(outcome);
  }
}

function outcomeSoFar(req: HttpRequest): Tap['outcome'] {
  if (wasReset(req)) return abortError();
  if (hasBodyArrived(req)) return true;
  return req.destroyed ? abortError() : undefined;
}

const wasReset = (req: HttpRequest) =>
  isHttp2(req) && (req.aborted || (req.stream.destroyed && !req.stream.readableEnded));

const abortError = () => codedError('ECONNRESET', 'The client left before its body was complete');
