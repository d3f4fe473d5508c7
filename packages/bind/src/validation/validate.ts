import type { Result, Schema } from '../schema.ts';
import { withExpectedLists } from './lists.ts';

export interface Input {
  value: unknown;
  /** Whether a list of one item looks the same as that item alone, as in `?tag=a`. */
  hasAmbiguousLists?: boolean;
}

/** Lists within lists are found one level at a time. */
const MAX_LIST_ROUNDS = 3;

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
