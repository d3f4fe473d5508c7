import { httpError } from '@servehttp/core';
import { shorten } from '../errors.ts';
import type { Part } from '../options.ts';
import { type Issue, pathOf } from '../schema.ts';

/** A member of `errors` on an `ERR_BIND_INVALID` error. */
export interface FieldError {
  in: Part;
  /** A path such as `'items.0.price'`, or `''` for the part as a whole. */
  field: string;
  message: string;
}

// A small body can hold many errors, under a long key that each of their paths would repeat.
const MAX_ERRORS_PER_PART = 1000;
const MAX_KEY_SHOWN = 100;
const FIELDS_IN_MESSAGE = 10;

const fieldErrors = ([part, issues]: [Part, readonly Issue[]]): FieldError[] =>
  issues.slice(0, MAX_ERRORS_PER_PART).map((issue) => ({
    in: part,
    field: pathOf(issue)
      .map((key) => shorten(key, MAX_KEY_SHOWN))
      .join('.'),
    message: issue.message,
  }));

/** The message names fields too, since a host's default error handler shows nothing else. */
export function invalid(issuesByPart: Map<Part, readonly Issue[]>) {
  const errors = [...issuesByPart].flatMap(fieldErrors);
  const names = new Set(errors.map(({ in: part, field }) => (field ? `${part}.${field}` : part)));
  const listed = [...names].slice(0, FIELDS_IN_MESSAGE);
  const leftOut = [...issuesByPart.values()].flat().length - errors.length;
  const others = names.size - listed.length + leftOut;
  const message = `Invalid ${listed.join(', ')}${others > 0 ? ` and ${others} more` : ''}`;
  return httpError(400, 'ERR_BIND_INVALID', message, { errors });
}
