import { httpError } from '@servehttp/core';
import Negotiator from 'negotiator';
import type { FormatRequest } from './format-request.ts';
import { type Format, jsonp } from './formats.ts';

/** Gives a function that picks the format which a request prefers (RFC 9110 section 12.5.1). */
export function negotiatorFor(formats: Format[]): (request: FormatRequest) => Format {
  const offers = formats.map(({ contentType }) => contentType);
  const names = offers.map((offer) => offer.split(';')[0]).join(', ');

  return ({ req, callback }) => {
    if (callback) return jsonp;
    const accept = req.headers.accept?.trim() || '*/*';
    const chosen = accept === '*/*' ? offers[0] : new Negotiator(req).mediaType(offers);
    const format = formats[offers.indexOf(chosen ?? '')];
    if (format) return format;
    throw httpError(406, 'ERR_RESPOND_NOT_ACCEPTABLE', `The answer is available as ${names}`);
  };
}
