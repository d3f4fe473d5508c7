import type { IncomingHttpHeaders } from 'node:http';
import {
  type HttpRequest,
  isRevalidation,
  matchesStrongly,
  matchesWeakly,
  parseHttpDate,
  type Validators,
} from '@servehttp/core';

/** These select no representation, so their preconditions are ignored (RFC 9110 section 13.2.1). */
const UNCONDITIONAL_METHODS = ['CONNECT', 'OPTIONS', 'TRACE'];

export const isConditionalWrite = ({ method = '', headers }: HttpRequest): boolean =>
  (headers['if-match'] ?? headers['if-unmodified-since'] ?? headers['if-none-match']) !==
    undefined && !UNCONDITIONAL_METHODS.includes(method);

export const hasPreconditions = (headers: IncomingHttpHeaders): boolean =>
  isRevalidation(headers) || (headers['if-match'] ?? headers['if-unmodified-since']) !== undefined;

/** Steps 1 and 2 of RFC 9110 section 13.2.2: the header that fails, if one does. */
export function failedPrecondition(headers: IncomingHttpHeaders, resource: Validators | undefined) {
  const match = headers['if-match'];
  if (match !== undefined) {
    return resource && matchesStrongly(match, resource.etag) ? undefined : 'If-Match';
  }
  const since = parseHttpDate(headers['if-unmodified-since']);
  if (since === undefined) return undefined;
  const modified = parseHttpDate(resource?.lastModified);
  return modified !== undefined && modified > since ? 'If-Unmodified-Since' : undefined;
}

/** Steps 1 to 3, for a method other than GET and HEAD. */
export function failedWritePrecondition(
  headers: IncomingHttpHeaders,
  resource: Validators | undefined,
) {
  const noneMatch = headers['if-none-match'];
  const isTaken = resource && noneMatch !== undefined && matchesWeakly(noneMatch, resource.etag);
  return failedPrecondition(headers, resource) ?? (isTaken ? 'If-None-Match' : undefined);
}
