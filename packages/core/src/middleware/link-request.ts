import type { HttpRequest, HttpResponse } from '../types.ts';

/** Sets `res.req`, as Express does. serverless-http leaves only `{ method }` there. */
export function linkRequest(req: HttpRequest, res: HttpResponse): void {
  if (res.req && !res.req.headers) Object.assign(res, { req });
}
