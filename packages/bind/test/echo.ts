import { bind } from '@servehttp/bind';
import { recover } from '@servehttp/recover';
import { hosts } from '#test/hosts';
import { serveWithErrorHandler } from '#test/routes';

export const anything = {
  '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }) },
};

export const JSON_TYPE = 'application/json';
export const FORM = 'application/x-www-form-urlencoded';
export const XML = 'application/xml';
export const MULTIPART = 'multipart/form-data; boundary=B';

export const multipart = (...parts) =>
  `${parts.map(([head, content]) => `--B\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`).join('')}--B--\r\n`;

/** Adds `get` and `post`, which give the status and headers beside the members of a JSON answer. */
export function withJsonCalls(app) {
  const call = async (path, options) => {
    const { status, headers, text } = await app.request(path, options);
    return { ...JSON.parse(text), status, answerHeaders: headers };
  };
  return {
    ...app,
    get: (path, headers = {}) => call(path, { headers }),
    post: (type, body, headers = {}, path = '/') =>
      call(path, {
        method: 'POST',
        body,
        headers: { ...(type && { 'content-type': type }), ...headers },
      }),
  };
}

export const echoOf = (input) => (req, res) => {
  const text = JSON.stringify(input.of(req));
  if (res.raw) res.send(text);
  else res.end(text);
};

/** A server that answers with what `bind(options)` made of the request. */
export async function serveEcho(options, host = hosts[0], before = []) {
  const input = bind(options);
  return withJsonCalls(
    await serveWithErrorHandler(host, [...before, input], echoOf(input), recover()),
  );
}
