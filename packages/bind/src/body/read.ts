import {
  CappedBuffer,
  cutAndDrainBody,
  declaredLength,
  type HttpRequest,
  type HttpResponse,
  tapBody,
} from '@servehttp/core';
import { aborted, hasStatus, tooLarge } from '../errors.ts';

/**
 * Returns the whole body and leaves it in the stream, where a parser that runs later, as Fastify's
 * does, would otherwise wait forever.
 */
export function readBody(req: HttpRequest, res: HttpResponse, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const body = new CappedBuffer(limit);
    let isDone = false;
    let isPulling = false;

    function pull(): void {
      while (req.read() !== null);
    }

    function refuse(): void {
      const error = tooLarge(limit);
      reject(error);
      cutAndDrainBody(req, res, error);
    }

    if ((declaredLength(req) ?? 0) > limit) return refuse();
    tapBody(req, {
      data(chunk) {
        if (!body.add(chunk)) refuse();
      },
      // The stream learns of its end only after this call, so it can still be refilled.
      end() {
        isDone = true;
        if (isPulling) {
          req.off('readable', pull);
          pull();
          req.unshift(body.bytes());
          res.once('finish', () => req.resume());
        }
        resolve(body.bytes());
      },
      fail(error) {
        isDone = true;
        req.off('readable', pull);
        reject(hasStatus(error) ? error : aborted(error));
      },
    });
    // A stream that flows has a reader, who must not get the body twice.
    isPulling = !isDone && !req.readableFlowing;
    if (isPulling) req.on('readable', pull);
  });
}
