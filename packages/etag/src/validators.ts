import { isDate } from 'node:util/types';
import {
  bodyDigest,
  type Chunk,
  type HttpResponse,
  httpError,
  isRecord,
  optionError,
  percentEncode,
  type Validators,
} from '@servehttp/core';
import type { Version } from './options.ts';

const quote = (opaque: string, isWeak: boolean) => `${isWeak ? 'W/' : ''}"${opaque}"`;

/** The first 132 bits of the body's SHA-256. */
export const tagOfBody = (res: HttpResponse, body: Chunk, isWeak: boolean): string =>
  quote(bodyDigest(res, body).slice(0, 22), isWeak);

/** RFC 9110 section 8.8.3, without the bytes above ASCII. */
const ENTITY_TAG = /^(?:W\/)?"[!#-~]*"$/;

/** What a tag cannot hold, `%` itself, and what some parsers take for an escape or a separator. */
const NEEDS_ESCAPE = /[^!#-~]|[%\\,]/gu;

function tagOfVersion(version: Version, isWeak: boolean): string {
  const text = String(version);
  return ENTITY_TAG.test(text) ? text : quote(text.replace(NEEDS_ESCAPE, percentEncode), isWeak);
}

const isVersion = (value: unknown): value is Version =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value);

const isValidDate = (value: unknown): value is Date =>
  isDate(value) && !Number.isNaN(value.getTime());

const isAbsent = (value: unknown) => value === undefined || value === null;

/** A date in the future is sent as the present (RFC 9110 section 8.8.2.1). */
const httpDate = (date: Date) => new Date(Math.min(date.getTime(), Date.now())).toUTCString();

/** Reads what `current` returned. The result is `undefined` if the resource does not exist. */
export function validatorsOfState(state: unknown, isWeak: boolean): Validators | undefined {
  if (isAbsent(state)) return undefined;
  if (isVersion(state)) return { etag: tagOfVersion(state, isWeak) };
  if (isValidDate(state)) return { lastModified: httpDate(state) };

  const { etag, lastModified } = isRecord(state) ? state : ({} as Record<string, unknown>);
  const isValid =
    (etag !== undefined || lastModified !== undefined) &&
    (isAbsent(etag) || isVersion(etag)) &&
    (isAbsent(lastModified) || isValidDate(lastModified));
  if (!isValid) {
    const accepts = 'a tag, a valid Date, { etag, lastModified }, null or undefined';
    const cause = optionError('etag', 'current(req)', accepts, state);
    const message = 'The "current" function of @servehttp/etag did not return a tag or a date';
    throw httpError(500, 'ERR_ETAG_INVALID_CURRENT', message, { cause });
  }
  return {
    etag: isVersion(etag) ? tagOfVersion(etag, isWeak) : undefined,
    lastModified: isValidDate(lastModified) ? httpDate(lastModified) : undefined,
  };
}
