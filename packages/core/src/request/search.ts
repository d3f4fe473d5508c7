import type { HttpRequest } from '../types.ts';

/** The query string of `req.url` as it was sent, without its `?`. */
export const searchOf = (req: HttpRequest): string =>
  /^[^?#]*\?([^#]*)/.exec(req.url ?? '')?.[1] ?? '';
