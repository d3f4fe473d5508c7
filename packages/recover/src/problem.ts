import { STATUS_CODES } from 'node:http';
import { isRecord, statusOfError } from '@servehttp/core';

/** What a client may know of an error (RFC 9457 section 3.1). */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail?: string;
  code?: string;
  errors?: FieldError[];
}

interface FieldError {
  /** The part of the request, such as `'query'` or `'body'`. */
  in?: string;
  /** A path such as `'items.0.price'`, or `''` for the part as a whole. */
  field: string;
  message: string;
}

type Fields = Record<string, unknown>;

export function problemOf(error: Error): Problem {
  const status = statusOfError(error);
  const title = STATUS_CODES[status] ?? (status < 500 ? 'Client Error' : 'Server Error');
  const problem: Problem = { type: 'about:blank', title, status };

  const fields = error as unknown as Fields;
  const { expose, message, code } = fields;
  if (typeof expose === 'boolean' ? !expose : status >= 500) return problem;
  if (typeof message === 'string' && message && message !== title) problem.detail = message;
  if (typeof code === 'string') problem.code = code;
  const errors = ownFieldErrors(fields) ?? fastifyFieldErrors(fields);
  if (errors?.length) problem.errors = errors;
  return problem;
}

/** Copies known members only: `errors` may as well be the causes inside an `AggregateError`. */
function ownFieldErrors({ errors }: Fields): FieldError[] | undefined {
  if (!Array.isArray(errors)) return undefined;
  return errors.filter(isRecord).flatMap(({ in: part, field, message }) => {
    if (typeof field !== 'string' || typeof message !== 'string') return [];
    return typeof part === 'string' ? { in: part, field, message } : { field, message };
  });
}

function fastifyFieldErrors({ validation, validationContext }: Fields): FieldError[] | undefined {
  if (!Array.isArray(validation) || typeof validationContext !== 'string') return undefined;
  const part = validationContext === 'querystring' ? 'query' : validationContext;
  return validation.filter(isRecord).map(({ instancePath, params, message }) => {
    const { missingProperty, additionalProperty } = Object(params) as Fields;
    const path = [...pointerSegments(instancePath), missingProperty ?? additionalProperty];
    return {
      in: part,
      field: path.filter((segment) => typeof segment === 'string').join('.'),
      message: typeof message === 'string' ? message : 'is invalid',
    };
  });
}

/** RFC 6901 section 4. */
function pointerSegments(pointer: unknown): string[] {
  const segments = typeof pointer === 'string' ? pointer.split('/').slice(1) : [];
  return segments.map((segment) => segment.replaceAll('~1', '/').replaceAll('~0', '~'));
}
