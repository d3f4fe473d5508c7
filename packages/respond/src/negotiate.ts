import { acceptHeader, httpError } from '@servehttp/core';
import Negotiator from 'negotiator';
import type { FormatRequest } from './format-request.ts';
import { type Format, jsonp } from './formats.ts';

/** Returns a function that picks the format that a request prefers (RFC 9110 section 12.5.1). */
export function negotiatorFor(formats: Format[]): (request: FormatRequest) => Format {
  const types = formats.map(({ contentType }) => contentType.split(';')[0]);
  // An offer must have each parameter that the client names. Some name a charset for binary types too.
  const offers = types.map((type) => `${type}; charset=utf-8`);

  return ({ req, callback }) => {
    if (callback) return jsonp;
    const accept = acceptHeader(req);
    const chosen =
      accept === '*/*' ? offers[0] : new Negotiator({ headers: { accept } }).mediaType(offers);
    const format = formats[offers.indexOf(chosen ?? '')];
    if (format) return format;
    const message = `The response is available as ${types.join(', ')}`;
    throw httpError(406, 'ERR_RESPOND_NOT_ACCEPTABLE', message);
  };
}
