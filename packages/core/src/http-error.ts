import createError from 'http-errors';

/** An `http-errors` object with a stable `code`. */
export interface HttpError extends Error {
  status: number;
  statusCode: number;
  code: string;
  /** Whether the message is fit for the client: true below status 500. */
  expose: boolean;
  headers?: Record<string, string>;
}

/**
 * Express and Fastify show `message` to the client even for a 5xx, so internal detail belongs in
 * `properties.cause`.
 */
export function httpError(
  status: number,
  code: string,
  message: string,
  properties: { cause?: unknown; headers?: Record<string, string>; [name: string]: unknown } = {},
): HttpError {
  return Object.assign(createError(status, message, properties), { code });
}
