import { type HttpRequest, httpError, isGetOrHead, searchOf } from '@servehttp/core';
import type { Settings } from './options.ts';
import { parseSelection, type Selection } from './select.ts';

/** The formatting that a request asks for: `?pretty`, `?fields` and `?callback`. */
export interface FormatRequest {
  req: HttpRequest;
  pretty: boolean;
  selection?: Selection;
  callback?: string;
}

const CALLBACK = /^(?=.{1,128}$)[a-z_$][\w$]*(\.[a-z_$][\w$]*)*$/i;

export function parseFormatRequest(req: HttpRequest, settings: Settings): FormatRequest {
  const search = searchOf(req);
  if (!search) return { req, pretty: false };
  const query = new URLSearchParams(search);
  const callback = (settings.jsonp && isGetOrHead(req) ? query.get('callback') : null) ?? undefined;
  if (callback !== undefined && !CALLBACK.test(callback)) {
    const message =
      '"callback" must be a function\'s name, such as app.show, of up to 128 characters';
    throw httpError(400, 'ERR_RESPOND_CALLBACK', message);
  }
  return {
    req,
    pretty: settings.pretty && !/^(false|0)$/i.test(query.get('pretty') ?? 'false'),
    selection: settings.fields ? parseSelection(query.getAll('fields')) : undefined,
    callback,
  };
}
