import { isRecord } from '../options/options.ts';
import type { HttpRequest } from '../types.ts';

export const isJsonType = (mediaType: string): boolean => /[/+]json$/.test(mediaType);

export const FORM_TYPE = 'application/x-www-form-urlencoded';

/** Lists of plain values repeat their name; anything deeper uses the brackets of `qs`. */
export function formPairs(form: object): [string, string][] {
  return Object.entries(form).flatMap(([name, value]) => pairsOf(name, value));
}

function pairsOf(name: string, value: unknown): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[name, String(value ?? '')]];
  const repeats =
    Array.isArray(value) && value.length > 1 && value.every((item) => typeof item !== 'object');
  return Object.entries(value).flatMap(([key, item]) =>
    pairsOf(repeats ? name : `${name}[${key}]`, item),
  );
}

/** Whether `req.body` no longer says what the bytes that it was parsed from say. */
export function isBodyChanged(req: HttpRequest, bytes: Buffer, mediaType: string): boolean {
  const { body, _body: isParsed } = req as { body?: unknown; _body?: boolean };
  // Express 4, which alone has `req.param`, leaves an empty object where it parsed nothing.
  const isPlaceholder = 'param' in req && !isParsed && isRecord(body) && !Object.keys(body).length;
  if (body === undefined || isPlaceholder) return false;
  const text = decode(bytes, req.headers['content-type']);
  if (text === undefined || body === text) return false;
  if (isJsonType(mediaType)) return isJsonChanged(body, text);
  if (mediaType === FORM_TYPE && isRecord(body)) {
    return canonicalForm(formPairs(body)) !== canonicalForm([...new URLSearchParams(text)]);
  }
  // Only its parser could tell whether an object still matches bytes of another type.
  return typeof body === 'string';
}

function decode(bytes: Buffer, contentType = ''): string | undefined {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(contentType)?.[1]).decode(bytes);
  } catch {
    return undefined;
  }
}

function isJsonChanged(body: unknown, text: string): boolean {
  try {
    return JSON.stringify(body) !== JSON.stringify(text === '' ? {} : JSON.parse(text));
  } catch {
    return true;
  }
}

/** Parsers differ in the order of names and in how they spell a list, but not in what they keep. */
function canonicalForm(pairs: [string, string][]): string {
  const form = new URLSearchParams(
    pairs.map(([name, value]): [string, string] => [name.replace(/\[\d*\]/g, ''), value]),
  );
  form.sort();
  return form.toString();
}
