import {
  cutAndDrainBody,
  eventChannel,
  type HttpError,
  type HttpRequest,
  type HttpResponse,
} from '@servehttp/core';
import type { Settings } from './options.ts';

const refusals = eventChannel<{ req: HttpRequest; error: HttpError }>('body-limit', 'refused');

const refused = new WeakSet<HttpRequest>();

export const wasRefused = (req: HttpRequest): boolean => refused.has(req);

/** Fails a body for its reader and drains the rest. The caller sends the response. */
export function refuseBody(
  req: HttpRequest,
  res: HttpResponse,
  error: HttpError,
  settings: Settings,
): void {
  refused.add(req);
  cutAndDrainBody(req, res, error, settings);
  refusals.publish({ req, error });
}
