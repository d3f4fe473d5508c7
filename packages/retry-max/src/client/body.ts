import {
  BodyRecording,
  declaredLength,
  type HttpRequest,
  type HttpResponse,
  hasBody,
  isBodyConsumed,
  pullBody,
  type ReplayOptions,
  rebuildBody,
  tapBody,
} from '@servehttp/core';

/** What a replay sends as its body. */
export type Payload = Pick<ReplayOptions, 'body' | 'headers'>;

export interface RequestBody {
  /** Whether a parser had read it all before the first attempt. */
  isParsed: boolean;
  /** Returns `undefined` if the body is too large, or will never be complete. */
  whole(): Payload | undefined | Promise<Payload | undefined>;
}

const NONE: RequestBody = { isParsed: false, whole: () => ({}) };
const LOST: RequestBody = { isParsed: false, whole: () => undefined };

/**
 * Keeps a body for later attempts, without taking it from the first. A wrapped handler is handed
 * what a parser made of it, and so can do without the bytes.
 */
export function keepBody(
  req: HttpRequest,
  res: HttpResponse,
  cap: number,
  isWrapping: boolean,
): RequestBody {
  if (!hasBody(req)) return NONE;
  if ((declaredLength(req) ?? 0) > cap) return LOST;
  if (!isBodyConsumed(req)) return record(req, res, cap);
  if (!req.readableEnded) return LOST;
  if (isWrapping) return { isParsed: true, whole: () => rebuild(req) ?? {} };
  // At once, since the handler may change `req.body`.
  const payload = rebuild(req);
  return payload?.body && payload.body.length <= cap
    ? { isParsed: true, whole: () => payload }
    : LOST;
}

function rebuild(req: HttpRequest): Payload | undefined {
  const rebuilt = rebuildBody(req);
  if (!rebuilt) return undefined;
  const headers = { 'content-type': rebuilt.contentType, 'content-encoding': undefined };
  return { body: rebuilt.bytes, headers };
}

function record(req: HttpRequest, res: HttpResponse, cap: number): RequestBody {
  const recording = new BodyRecording(cap);
  let pulled: Promise<void> | undefined;
  tapBody(req, recording);
  return {
    isParsed: false,
    async whole() {
      pulled ??= pullBody(req, res, () => !recording.isDropped);
      await pulled;
      const body = recording.bytes();
      return body && { body };
    },
  };
}
