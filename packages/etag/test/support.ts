export const EARLIER = 'Wed, 01 Jan 2020 11:59:59 GMT';
export const NOON = 'Wed, 01 Jan 2020 12:00:00 GMT';

export const STRONG_TAG = /^"[\w-]{22}"$/;

/** A handler that sends `body` in one call. */
export const sending =
  (body, headers = {}, status = 200) =>
  (_req, res) => {
    res.writeHead(status, { 'Content-Type': 'text/plain', ...headers });
    res.end(body);
  };

export const holding = (tag) => ({ headers: { 'if-none-match': tag } });
