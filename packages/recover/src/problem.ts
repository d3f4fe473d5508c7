import { STATUS_CODES } from 'node:http';
import { isRecord, statusOfError } from '@servehttp/core';

/** What a client may know of an error (RFC 9457 section 3.1). */
export interface Problem {
  /** A URI that names the kind of problem, or `'about:blank'` if the status says it all. */
  type: string;
  title: string;
  status: number;
  detail?: string;
  instance?: string;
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

type Properties = Record<string, unknown>;

/** `presetStatus` is that of the response, which counts as it does in Express and Fastify. */
export function problemOf(error: Error, presetStatus: number): Problem {
  const properties = error as unknown as Properties;
  const { expose, message, code, type, title, instance } = properties;
  const ownStatus = statusOfError(error);
  const isPreset = (properties.status ?? properties.statusCode) === undefined;
  const status = isPreset ? statusOfError({ status: presetStatus }) : ownStatus;
  const phrase = STATUS_CODES[status] ?? (status < 500 ? 'Client Error' : 'Server Error');
  const problem: Problem = { type: 'about:blank', title: phrase, status };

  // An error without a status of its own may be a bug, whatever status the handler had in mind.
  if (typeof expose === 'boolean' ? !expose : ownStatus >= 500) return problem;
  if (isUri(type)) {
    problem.type = type;
    if (typeof title === 'string') problem.title = title;
  }
  if (typeof message === 'string' && message && message !== problem.title) problem.detail = message;
  if (isUri(instance)) problem.instance = instance;
  if (typeof code === 'string') problem.code = code;
  const errors = ownFieldErrors(properties) ?? fastifyFieldErrors(properties);
  if (errors?.length) problem.errors = errors;
  return problem;
}

/** Libraries use `type` for names of their own, such as body-parser's 'entity.too.large'. */
const isUri = (value: unknown): value is string =>
  typeof value === 'string' && (value.startsWith('/') || URL.canParse(value));

/** Copies known members only: `errors` may as well be the causes inside an `AggregateError`. */
function ownFieldErrors({ errors }: Properties): FieldError[] | undefined {
  if (!Array.isArray(errors)) return undefined;
  return errors.filter(isRecord).flatMap(({ in: part, field, message }) => {
    if (typeof field !== 'string' || typeof message !== 'string') return [];
    return typeof part === 'string' ? { in: part, field, message } : { field, message };
  });
}

function fastifyFieldErrors(error: Properties): FieldError[] | undefined {
  const { validation, validationContext } = error;
  if (!Array.isArray(validation) || typeof validationContext !== 'string') return undefined;
  const part = validationContext === 'querystring' ? 'query' : validationContext;
  return validation.filter(isRecord).map(({ instancePath, params, message }) => {
    const { missingProperty, additionalProperty } = Object(params) as Properties;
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
