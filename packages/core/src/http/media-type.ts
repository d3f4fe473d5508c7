import { isRecord, type OptionReader } from '../options/options.ts';
import type { HttpRequest } from '../types.ts';

/** A bare media type, with no wildcard and no parameters (RFC 6838 section 4.2). */
const MEDIA_TYPE = /^[a-z\d][\w!#$&^.+-]*\/[a-z\d][\w!#$&^.+-]*$/i;

/** The request's `Accept`, with UTF-8 in its standard spelling. Many clients write `utf8`. */
export const acceptHeader = (req: HttpRequest): string =>
  req.headers.accept?.trim().replace(/charset=("?)utf_?8\1/gi, 'charset=utf-8') || '*/*';

/** Reads an option that has a function, or `false`, for each media type. Types come in lower case. */
export function readByMediaType<Key extends string, Coder>(
  read: OptionReader<{ [Name in NoInfer<Key>]?: Record<string, Coder | false> }>,
  key: Key,
): Map<string, Coder | false> {
  const entries = read.custom(key, 'functions or false by media type', soundEntries) ?? [];
  return new Map(entries.map(([type, coder]) => [type.toLowerCase(), coder as Coder | false]));
}

function soundEntries(table: unknown): [string, unknown][] | undefined {
  if (!isRecord(table)) return undefined;
  const entries = Object.entries(table);
  const isSound = entries.every(
    ([type, coder]) => MEDIA_TYPE.test(type) && (coder === false || typeof coder === 'function'),
  );
  return isSound ? entries : undefined;
}
