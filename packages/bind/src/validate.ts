import { httpError } from '@servehttp/core';
import { withExpectedLists } from './lists.ts';
import type { Part } from './options.ts';
import { type Issue, pathOf, type Result, type Schema } from './schema.ts';

/** A member of `errors` on an `ERR_BIND_INVALID` error. */
export interface FieldError {
  in: Part;
  /** A path such as `'items.0.price'`, or `''` for the part as a whole. */
  field: string;
  message: string;
}

export interface Input {
  value: unknown;
  /** Whether a list of one item looks the same as that item alone, as in `?tag=a`. */
  hasAmbiguousLists?: boolean;
}

/** Lists within lists are found one level at a time. */
const MAX_LIST_ROUNDS = 3;
const FIELDS_IN_MESSAGE = 10;

export async function validate(schema: Schema, input: Input): Promise<Result> {
  const run = (value: unknown) => schema['~standard'].validate(value);
  let { value } = input;
  let result = await run(value);
  const rounds = input.hasAmbiguousLists ? MAX_LIST_ROUNDS : 0;
  for (let round = 0; result.issues && round < rounds; round++) {
    const mended = await withExpectedLists(value, result.issues, run);
    if (mended === value) break;
    value = mended;
    result = await run(value);
  }
  return result;
}

export const fieldErrors = (part: Part, issues: readonly Issue[]): FieldError[] =>
  issues.map((issue) => ({ in: part, field: pathOf(issue).join('.'), message: issue.message }));

/** The message names fields too, since a host's default error handler shows nothing else. */
export function invalid(errors: FieldError[]) {
  const names = [
    ...new Set(errors.map(({ in: part, field }) => (field ? `${part}.${field}` : part))),
  ];
  const others = names.length - FIELDS_IN_MESSAGE;
  const listed = names.slice(0, FIELDS_IN_MESSAGE).join(', ');
  const message = `Invalid ${listed}${others > 0 ? ` and ${others} more` : ''}`;
  return httpError(400, 'ERR_BIND_INVALID', message, { errors });
}
