import { httpError } from '@servehttp/core';

export const tooLarge = (limit: number) =>
  httpError(413, 'ERR_BODY_TOO_LARGE', `The request body is larger than ${limit} bytes`, { limit });

export const stalled = (timeout: number) =>
  httpError(408, 'ERR_BODY_TIMEOUT', `No part of the request body arrived for ${timeout} ms`);

export function invalidLimit(limit: unknown) {
  const message = 'The "limit" function of bodyLimit did not return a size';
  return httpError(500, 'ERR_BODY_LIMIT_INVALID', message, { limit });
}
