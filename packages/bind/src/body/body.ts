import {
  EMPTY,
  type HttpRequest,
  type HttpResponse,
  hasBody,
  isBodyConsumed,
  toError,
} from '@servehttp/core';
import { evidentCharset } from '../decoders/charset.ts';
import { type BodyFormats, form, formatFor, json, refuseType } from '../decoders/choose.ts';
import { checkParsedForm } from '../decoders/form.ts';
import type { BodyFormat, EncodedBody } from '../decoders/format.ts';
import { parseMediaType } from '../decoders/media-type.ts';
import { consumed, hasStatus, malformed, tooLarge } from '../errors.ts';
import type { Settings } from '../options.ts';
import type { Input } from '../schema.ts';
import { checkShape } from '../values.ts';
import { decompress } from './decompress.ts';
import { readBody } from './read.ts';

type ParsedRequest = HttpRequest & { body?: unknown; rawBody?: unknown };

/** For a second `bind` on the same request. */
const bodiesRead = new WeakMap<HttpRequest, Buffer>();

/** The body as bytes that are no longer compressed, or else as the host has parsed it. */
async function rawOrParsedBody(
  req: ParsedRequest,
  res: HttpResponse,
  limit: number,
): Promise<unknown> {
  const known = bodiesRead.get(req);
  if (known) return known;
  if (!hasBody(req)) return EMPTY;
  if (isBodyConsumed(req)) {
    if (req.body !== undefined) return req.body;
    if (Buffer.isBuffer(req.rawBody)) return req.rawBody;
    if (req.readableDidRead) throw consumed();
    return EMPTY;
  }
  const sent = await readBody(req, res, limit);
  const bytes = await decompress(sent, req.headers['content-encoding'], limit);
  bodiesRead.set(req, bytes);
  // A proxy or a retry further on looks here for a body that has been read.
  req.rawBody ??= bytes;
  return bytes;
}

async function decode(format: BodyFormat, body: EncodedBody): Promise<unknown> {
  try {
    return await format.decode(body);
  } catch (thrown) {
    if (hasStatus(thrown)) throw thrown;
    throw malformed(`The body is not valid ${format.name}: ${toError(thrown).message}`, thrown);
  }
}

export async function bodyOf(
  req: HttpRequest,
  res: HttpResponse,
  formats: BodyFormats,
  settings: Settings,
): Promise<Input> {
  const header = req.headers['content-type'];
  const mediaType = parseMediaType(header);
  const format = mediaType && formatFor(formats, mediaType.type);
  const body = await rawOrParsedBody(req, res, settings.maxBodySize);
  // A host's text parser leaves XML as a string, but a string from its JSON parser is a value.
  const isText = typeof body === 'string' && format && format !== json;
  let value = body;

  if (isText || Buffer.isBuffer(body)) {
    const bytes = isText ? Buffer.from(body) : (body as Buffer);
    // A form of unticked boxes has no bytes, and is a form all the same.
    if (bytes.length === 0 && format !== form) return { value: undefined };
    if (!format) refuseType(formats, mediaType?.type ?? header);
    if (bytes.length > settings.maxBodySize) throw tooLarge(settings.maxBodySize);
    const label = mediaType.parameters.charset?.toLowerCase() || undefined;
    const charset = isText ? 'utf-8' : (evidentCharset(bytes) ?? label);
    value = await decode(format, { req, bytes, mediaType, charset, settings });
  } else if (format === false) {
    refuseType(formats, mediaType?.type);
  } else if (format === form) {
    checkParsedForm(body);
  }
  checkShape(value, settings);
  return { value, syntax: format ? format.syntax : undefined };
}
