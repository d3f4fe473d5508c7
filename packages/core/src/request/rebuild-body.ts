import { headerTokens } from '../http/header-values.ts';
import { isRecord } from '../options/options.ts';
import type { HttpRequest } from '../types.ts';
import { FORM_TYPE, formPairs, isBodyChanged, isJsonType } from './body-changes.ts';
import { declaredLength } from './properties.ts';

interface RebuiltBody {
  /** Never compressed: whoever sends it drops `Content-Encoding` and states its length. */
  bytes: Buffer;
  /** The request's type, with its charset corrected where the bytes are now UTF-8. */
  contentType: string | undefined;
}

/**
 * Serializes what a parser left in `req.body`, for a request whose bytes are gone. Returns `undefined`
 * where that cannot be done, as for multipart.
 */
export function rebuildBody(req: HttpRequest): RebuiltBody | undefined {
  const { body, rawBody } = req as { body?: unknown; rawBody?: unknown };
  const contentType = req.headers['content-type'];
  const mediaType = contentType?.split(';', 1)[0]?.trim().toLowerCase() ?? '';
  if (Buffer.isBuffer(body)) {
    return isStillEncoded(req, body) ? undefined : { bytes: body, contentType };
  }
  // By convention `rawBody` holds the very bytes, which keeps signatures and long numbers intact.
  if (Buffer.isBuffer(rawBody)) {
    if (isStillEncoded(req, rawBody)) return undefined;
    if (!isBodyChanged(req, rawBody, mediaType)) return { bytes: rawBody, contentType };
  } else if (!req.readableDidRead) {
    return { bytes: Buffer.alloc(0), contentType };
  }

  const text = serialize(body, mediaType);
  // Express 4 leaves an empty object where some other reader took the bytes of a form.
  if (text === undefined || (text === '' && isRecord(body) && !rawBody)) return undefined;
  return {
    bytes: Buffer.from(text),
    contentType: contentType?.replace(/(;\s*charset=)(?!"?utf-8)[^;]*/i, '$1utf-8'),
  };
}

/** Express inflates a raw body. Fastify, and most readers written by hand, do not. */
function isStillEncoded(req: HttpRequest, bytes: Buffer): boolean {
  const codings = headerTokens(req.headers['content-encoding']);
  if (codings.every((coding) => coding === 'identity')) return false;
  const length = declaredLength(req);
  return length === undefined || length === bytes.length;
}

function serialize(body: unknown, mediaType: string): string | undefined {
  try {
    if (isJsonType(mediaType)) {
      const isUnparsed = typeof body === 'string' && isJsonDocument(body);
      return isUnparsed ? body : JSON.stringify(body, refuseRounded);
    }
    if (typeof body === 'string') return body;
    if (mediaType === FORM_TYPE && isRecord(body)) {
      return new URLSearchParams(formPairs(body)).toString();
    }
  } catch {
    // A rounded number, or a cycle or a BigInt that later middleware put into the body.
  }
  return undefined;
}

/** Parsing has rounded a 64-bit identifier, which would now name something else. */
function refuseRounded(_key: string, value: unknown): unknown {
  const size = typeof value === 'number' ? Math.abs(value) : 0;
  const isRounded = size > Number.MAX_SAFE_INTEGER && size <= 2 ** 64;
  if (isRounded || size === Number.POSITIVE_INFINITY) throw new RangeError('A number was rounded');
  return value;
}

/** Tells JSON that a text parser left unparsed from a parsed JSON string. */
function isJsonDocument(text: string): boolean {
  try {
    return typeof JSON.parse(text) === 'object';
  } catch {
    return false;
  }
}
