import { hash } from 'node:crypto';
import { type Chunk, isRecord, optionError, type Validators } from '@servehttp/core';

const quote = (opaque: string, isWeak: boolean) => `${isWeak ? 'W/' : ''}"${opaque}"`;

/** The first 132 bits of the body's SHA-256. */
export const tagOfBody = (body: Chunk, isWeak: boolean): string =>
  quote(hash('sha256', body, 'base64url').slice(0, 22), isWeak);

/** RFC 9110 section 8.8.3, without the bytes above ASCII. */
const ENTITY_TAG = /^(?:W\/)?"[!#-~]*"$/;

/** What a tag cannot hold, `%` itself, and what some parsers take for an escape or a separator. */
const NEEDS_ESCAPE = /[^!#-~]|[%\\,]/gu;

const percentEncode = (text: string) =>
  Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');

function tagOfVersion(version: string | number, isWeak: boolean): string {
  const text = String(version);
  return ENTITY_TAG.test(text) ? text : quote(text.replace(NEEDS_ESCAPE, percentEncode), isWeak);
}

const isVersion = (value: unknown): value is string | number =>
  typeof value === 'string' || Number.isFinite(value);

const isDate = (value: unknown): value is Date =>
  value instanceof Date && !Number.isNaN(value.getTime());

/** Reads what `current` gave. The result is `undefined` if the resource does not exist. */
export function validatorsOfState(state: unknown, isWeak: boolean): Validators | undefined {
  if (state === undefined || state === null) return undefined;
  if (isVersion(state)) return { etag: tagOfVersion(state, isWeak) };
  if (isDate(state)) return { lastModified: state.toUTCString() };

  const { etag, lastModified } = isRecord(state) ? state : ({} as Record<string, unknown>);
  const isSound =
    (etag !== undefined || lastModified !== undefined) &&
    (etag === undefined || isVersion(etag)) &&
    (lastModified === undefined || isDate(lastModified));
  if (!isSound) {
    const accepts = 'a tag, a valid Date, { etag, lastModified }, null or undefined';
    throw Object.assign(optionError('etag', 'current(req)', accepts, state), {
      code: 'ERR_ETAG_INVALID_CURRENT',
    });
  }
  return {
    etag: etag === undefined ? undefined : tagOfVersion(etag, isWeak),
    lastModified: lastModified?.toUTCString(),
  };
}
