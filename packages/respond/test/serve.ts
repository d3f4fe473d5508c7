import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { serveWithErrorHandler } from '#test/routes';

/** A server whose handler sends `value`. `get(accept, path)` asks it. */
export async function serveValue(host, value, options = {}, before = []) {
  const api = respond(options);
  const handler = (_req, res) => api.send(res, value);
  const app = await serveWithErrorHandler(host, [...before, api], handler, recover());
  const get = (accept, path = '/') => app.request(path, { headers: accept ? { accept } : {} });
  return { ...app, get };
}
