import { httpError } from '@servehttp/core';

export const shorten = (text: string, length: number) =>
  text.length > length ? `${text.slice(0, length)}…` : text;

/** The message may quote a name from the body, which can be as long as the body. */
export const malformed = (message: string, cause?: unknown) =>
  httpError(400, 'ERR_BIND_MALFORMED', shorten(message, 1000), { cause });

export const tooLarge = (limit: number, state = '') =>
  httpError(413, 'ERR_BIND_TOO_LARGE', `The body is larger than ${limit} bytes${state}`, { limit });

export const tooDeep = (limit: number, part = 'body') =>
  httpError(413, 'ERR_BIND_TOO_DEEP', `The ${part} nests deeper than ${limit} levels`, { limit });

export function tooManyKeys(limit: number, part = 'body') {
  const message = `The ${part} has more than ${limit} keys and list items`;
  return httpError(413, 'ERR_BIND_TOO_MANY_KEYS', message, { limit });
}

export function invalidText(subject: string, charset: string, cause?: unknown) {
  const advice = charset === 'utf-8' ? 'send UTF-8, or name its charset' : 'send UTF-8';
  return malformed(`${subject} is not valid ${charset}; ${advice}`, cause);
}

// RFC 9110 section 15.5.16: `Accept` and `Accept-Encoding` say what would have been taken.
export function unsupportedType(type: string | undefined, supported: string[]) {
  const accept = supported.join(', ');
  const cause = type ? `The media type "${type}" is not supported` : 'Content-Type is missing';
  return httpError(415, 'ERR_BIND_MEDIA_TYPE', `${cause}; send one of ${accept}`, {
    headers: { Accept: accept },
  });
}

export function unsupportedEncoding(encoding: string, supported: string[]) {
  const accept = supported.join(', ');
  const message = `The content coding "${encoding}" is not supported; send one of ${accept}, or none`;
  return httpError(415, 'ERR_BIND_ENCODING', message, { headers: { 'Accept-Encoding': accept } });
}

export const unsupportedCharset = (charset: string) =>
  httpError(415, 'ERR_BIND_CHARSET', `The charset "${charset}" is not supported; send UTF-8`);

export const aborted = (cause: Error) =>
  httpError(400, 'ERR_BIND_ABORTED', 'The client left before its body was complete', { cause });

export const consumed = () =>
  httpError(500, 'ERR_BIND_BODY_CONSUMED', 'Earlier middleware read the body and left no req.body');

export const noParams = () =>
  httpError(500, 'ERR_BIND_NO_PARAMS', 'No router has set req.params; mount bind on the route');

/** Whether an error already has a status, as ours and those of `bodyLimit` do. */
export const hasStatus = (error: unknown): boolean =>
  typeof (error as { status?: unknown } | null)?.status === 'number';
