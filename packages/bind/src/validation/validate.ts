import { isRecord } from '@servehttp/core';
import type { Limits, Part } from '../options.ts';
import type { Input, Result, Schema } from '../schema.ts';
import { validateFormFields } from './form-fields.ts';
import { validateWithLists } from './lists.ts';

export function validatePart(
  schema: Schema,
  { value, syntax }: Input,
  part: Part,
  limits: Limits,
): Result | Promise<Result> {
  const validate = (input: unknown) => schema['~standard'].validate(input);
  if (syntax === 'form' && isRecord(value))
    return validateFormFields(validate, value, limits, part);
  return syntax ? validateWithLists(validate, value, syntax) : validate(value);
}
