import { headerTokens } from '../http/header-values.ts';
import { isRecord } from '../options/options.ts';
import type { HttpRequest } from '../types.ts';
import { declaredLength } from './properties.ts';

interface RebuiltBody {
  /** Never compressed: whoever sends it drops `Content-Encoding` and states its length. */
  bytes: Buffer;
  /** The request's type, with its charset corrected where the bytes are now UTF-8. */
  contentType: string | undefined;
}

/**
 * Serialises what a parser left in `req.body`, for a request whose bytes are gone. Gives `undefined`
 * where that cannot be done, as for multipart.
 */
export function rebuildBody(req: HttpRequest): RebuiltBody | undefined {
  const { body, rawBody } = req as { body?: unknown; rawBody?: unknown };
  const contentType = req.headers['content-type'];
  // By convention `rawBody` holds the very bytes, which keeps signatures and long numbers intact.
  const bytes = [rawBody, body].find(Buffer.isBuffer);
  if (bytes) return isStillEncoded(req, bytes) ? undefined : { bytes, contentType };
  if (!req.readableDidRead) return { bytes: Buffer.alloc(0), contentType };

  const text = serialise(body, contentType?.split(';', 1)[0]?.trim().toLowerCase() ?? '');
  if (text === undefined) return undefined;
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

function serialise(body: unknown, mediaType: string): string | undefined {
  try {
    if (/[/+]json$/.test(mediaType)) {
      const isUnparsed = typeof body === 'string' && isJsonDocument(body);
      return isUnparsed ? body : JSON.stringify(body, refuseRounded);
    }
    if (typeof body === 'string') return body;
    if (mediaType === 'application/x-www-form-urlencoded' && isRecord(body)) {
      const pairs = Object.entries(body).flatMap(([name, value]) => formPairs(name, value));
      // Express 4 leaves an empty object where some other reader took the bytes.
      return new URLSearchParams(pairs).toString() || undefined;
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

/** Lists of plain values repeat their name; anything deeper uses the brackets of `qs`. */
function formPairs(name: string, value: unknown): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[name, String(value ?? '')]];
  const repeats =
    Array.isArray(value) && value.length > 1 && value.every((item) => typeof item !== 'object');
  return Object.entries(value).flatMap(([key, item]) =>
    formPairs(repeats ? name : `${name}[${key}]`, item),
  );
}
