import {
  cutAndDrainBody,
  eventChannel,
  type HttpError,
  type HttpRequest,
  type HttpResponse,
} from '@servehttp/core';
import type { Settings } from './options.ts';

const refusals = eventChannel<{ req: HttpRequest; error: HttpError }>('body-limit', 'refused');

/** Gives up on a body. The caller sees to the answer. */
export function refuseBody(
  req: HttpRequest,
  res: HttpResponse,
  error: HttpError,
  settings: Settings,
): void {
  cutAndDrainBody(req, res, error, settings);
  refusals.publish({ req, error });
}
