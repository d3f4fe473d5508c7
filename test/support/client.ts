import http from 'node:http';
import http2 from 'node:http2';
import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';

/**
 * One client interface for HTTP/1.1 and cleartext HTTP/2, on kept-alive connections. It decodes
 * nothing, so a test sees the bytes that were sent.
 */
export function createClient(port, { isHttp2 = false } = {}) {
  const send = isHttp2 ? http2Sender(port) : http1Sender(port);

  /**
   * Starts a request. `upload` is its writable body, which is ended at once unless the method can
   * have one. `response` gives `{ status, headers, stream, trailers() }` at the head; `stream` fails
   * if the body is cut short. `abort()` leaves.
   */
  function open(path = '/', { method = 'GET', headers = {} } = {}) {
    const exchange = send(path, method, headers);
    exchange.response.catch(() => {});
    if (method === 'GET' || method === 'HEAD') exchange.upload.end();
    return exchange;
  }

  /** A whole exchange. A `body` that is a list is sent in those chunks, with no length. */
  async function request(path = '/', { method = 'GET', headers = {}, body = undefined } = {}) {
    const isWhole = body !== undefined && !Array.isArray(body);
    const length = isWhole ? { 'content-length': Buffer.byteLength(body) } : {};
    const { upload, response } = send(path, method, { ...length, ...headers });
    for (const chunk of [body ?? []].flat()) upload.write(chunk);
    upload.end();
    const { stream, trailers, ...head } = await response;
    const bytes = Buffer.concat(await stream.toArray());
    return { ...head, body: bytes, text: bytes.toString(), trailers: trailers() };
  }

  return { open, request };
}

function http1Sender(port) {
  const agent = new http.Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  return (path, method, headers) => {
    const upload = http.request({ host: '127.0.0.1', port, path, method, headers, agent });
    const response = new Promise((resolve, reject) => {
      upload.on('error', reject).on('response', (stream) => {
        const { statusCode: status, statusMessage, headers } = stream.on('error', () => {});
        resolve({ status, statusMessage, headers, stream, trailers: () => stream.trailers });
      });
    });
    return { upload, response, abort: () => upload.destroy() };
  };
}

function http2Sender(port) {
  let session;
  onTestFinished(() => session?.destroy());
  return (path, method, { host, ...headers }) => {
    if (!session || session.closed || session.destroyed) {
      session = http2.connect(`http://127.0.0.1:${port}`, { maxSessionMemory: 1000 });
      session.on('error', () => {});
    }
    const authority = host ? { ':authority': host } : {};
    const leaving = new AbortController();
    // `close` would end the upload first, and the server would take the body for whole.
    const upload = session.request(
      { ':path': path, ':method': method, ...authority, ...headers },
      { signal: leaving.signal },
    );
    const response = new Promise((resolve, reject) => {
      let trailers = {};
      const stream = new PassThrough().on('error', () => {});
      const fail = (error) => {
        reject(error);
        stream.destroy(error);
      };
      upload.on('error', fail).on('trailers', (received) => {
        trailers = received;
      });
      upload.on('close', () => reject(new Error('The stream closed without a response')));
      upload.on('response', ({ ':status': status, ...headers }) => {
        upload.pipe(stream, { end: false });
        upload.on('end', () => (upload.rstCode ? fail(new Error('Stream reset')) : stream.end()));
        upload.on('close', () => upload.readableEnded || fail(new Error('Stream reset')));
        resolve({ status, headers, stream, trailers: () => trailers });
      });
    });
    return { upload, response, abort: () => leaving.abort() };
  };
}
