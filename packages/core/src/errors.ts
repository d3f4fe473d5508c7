import { inspect } from 'node:util';

/** Anything can be thrown, and `next` would take `undefined` or `'route'` for no error at all. */
export function toError(thrown: unknown): Error {
  if (typeof thrown === 'object' && thrown !== null) return thrown as Error;
  return new Error(typeof thrown === 'string' ? thrown : `Threw ${inspect(thrown)}`, {
    cause: thrown,
  });
}

/** An error for which no HTTP status applies. */
export function codedError(code: string, message: string): Error & { code: string } {
  return Object.assign(new Error(message), { code });
}

/** The status that an error asks for, as Express and Fastify read it, or else 500. */
export function statusOfError(error: unknown): number {
  const { status, statusCode } = Object(error) as { status?: unknown; statusCode?: unknown };
  return [status, statusCode].find(isErrorStatus) ?? 500;
}

const isErrorStatus = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 400 && (value as number) <= 599;
