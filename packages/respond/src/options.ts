import {
  type CommonOptions,
  type Duration,
  type HttpRequest,
  type HttpResponse,
  type Next,
  parseOptions,
  readByMediaType,
} from '@servehttp/core';
import { isXmlName } from './xml.ts';

type Encoded = string | Uint8Array;

/** Turns a value into a body. It may be async. */
export type Encoder = {
  encode(
    value: unknown,
    context: { req: HttpRequest; pretty: boolean },
  ): Encoded | PromiseLike<Encoded>;
}['encode'];

export interface RespondOptions extends CommonOptions {
  /**
   * Encoders by media type, or `false` to remove a built-in type. Default: JSON, XML, NDJSON and
   * server-sent events.
   */
  formats?: Record<string, Encoder | false>;
  /** Whether `?pretty` indents the response. Default: `true`. */
  pretty?: boolean;
  /** Whether `?fields=id,address.city` trims the value. Default: `true`. */
  fields?: boolean;
  /**
   * Whether a GET with `?callback=name` is answered as JSONP, which any site can read with the
   * user's cookies. Default: `false`.
   */
  jsonp?: boolean;
  /** The name of the root element in XML. Default: `'response'`. */
  xmlRoot?: string;
  /** Describes the server-sent event for an item. Default: no name or id, and the item as data. */
  event?(item: unknown): { name?: string; id?: string | number; data: unknown };
  /** How often an event stream gets a comment, so that proxies keep it open. Default: `'15s'`. */
  heartbeat?: Duration;
  /**
   * Handles a failure in `send`. A response that had already started has been aborted by then.
   * Default: the error handler of Express or Fastify, or a line of plain text on a plain server.
   */
  errorHandler?(error: Error, req: HttpRequest, res: HttpResponse, next: Next): unknown;
}

export type Settings = ReturnType<typeof readSettings>;

export const readSettings = (options: RespondOptions | undefined) =>
  parseOptions('respond', options, (read) => ({
    formats: readByMediaType<'formats', Encoder>(read, 'formats'),
    pretty: read.boolean('pretty') ?? true,
    fields: read.boolean('fields') ?? true,
    jsonp: read.boolean('jsonp') ?? false,
    xmlRoot:
      read.custom('xmlRoot', 'an XML name', (name) => (isXmlName(name) ? name : undefined)) ??
      'response',
    event: read.function('event'),
    heartbeat: read.timeout('heartbeat') ?? 15_000,
    errorHandler: read.function('errorHandler'),
    skip: read.function('skip'),
  }));
