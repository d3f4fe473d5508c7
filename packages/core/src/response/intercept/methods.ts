import { isUint8Array } from 'node:util/types';
import type { Done } from '../../body/write-queue.ts';
import { codedError } from '../../errors.ts';
import type { Chunk, HeadersInput, HttpResponse } from '../../types.ts';

/** The methods that interceptors patch, as loosely as callers use them. */
export interface StreamMethods {
  writeHead(status: number, message?: string | HeadersInput, headers?: HeadersInput): unknown;
  flushHeaders(): void;
  write(chunk: unknown, encoding?: unknown, done?: unknown): boolean;
  end(chunk?: unknown, encoding?: unknown, done?: unknown): unknown;
  on(event: string, listener: () => void): unknown;
}

/** The methods as they stand before a layer patches them: its way towards the socket. */
export function captureMethods(res: HttpResponse): StreamMethods {
  const { writeHead, flushHeaders, write, end, on } = res as unknown as StreamMethods;
  return { writeHead, flushHeaders, write, end, on };
}

/** The callback of a `write` or `end` call, which may stand in any place. */
export function callbackOf(chunk: unknown, encoding: unknown, done: unknown): Done | undefined {
  if (typeof done === 'function') return done as Done;
  if (typeof encoding === 'function') return encoding as Done;
  return typeof chunk === 'function' ? (chunk as Done) : undefined;
}

export function chunkOf(chunk: unknown, encoding: unknown): Chunk {
  if (typeof chunk === 'string') {
    const isUtf8 = typeof encoding !== 'string' || encoding === 'utf8' || encoding === 'utf-8';
    return isUtf8 ? chunk : Buffer.from(chunk, encoding as BufferEncoding);
  }
  if (Buffer.isBuffer(chunk)) return chunk;
  if (isUint8Array(chunk)) return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  const message = `A response chunk must be a string, Buffer or Uint8Array; got ${typeof chunk}`;
  throw Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_TYPE' });
}

/** The chunk of an `end` call, which is optional. */
export function lastChunkOf(chunk: unknown, encoding: unknown): Chunk | undefined {
  return chunk && typeof chunk !== 'function' ? chunkOf(chunk, encoding) : undefined;
}

export const headersSentError = (): Error =>
  codedError('ERR_HTTP_HEADERS_SENT', 'Cannot set headers after they are sent to the client');

type Method = (...args: unknown[]) => unknown;

/** Routes a method through `around`, which gets the call's arguments and a way to let it proceed. */
export function wrapMethod(
  res: HttpResponse,
  name: string,
  around: (proceed: () => unknown, args: unknown[]) => unknown,
): void {
  const methods = res as unknown as Record<string, Method | undefined>;
  const original = methods[name];
  // Named first, for the garbage collector's sake: see `interceptResponse`.
  const wrapped: Method = (...args) => around(() => original?.apply(res, args), args);
  if (original) methods[name] = wrapped;
}

export const HEADER_SETTERS = ['setHeader', 'appendHeader', 'removeHeader'];
