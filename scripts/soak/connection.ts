import http, { type IncomingHttpHeaders } from 'node:http';
import http2 from 'node:http2';
import { PassThrough, type Readable, type Writable } from 'node:stream';

export interface ClientResponse {
  status: number;
  headers: IncomingHttpHeaders;
  /** Fails if the response is aborted. */
  body: Readable;
}

export interface OpenRequest {
  upload: Writable;
  response: Promise<ClientResponse>;
}

/** A client's kept-alive way to one port of a gateway. */
export interface Connection {
  name: string;
  open(method: string, path: string, headers: RequestHeaders, signal: AbortSignal): OpenRequest;
  close(): void;
}

export type RequestHeaders = Record<string, string>;

/**
 * Node 20 goes on counting what an aborted stream had queued against its session, on either side,
 * and refuses all streams once that passes the default of 10 MB.
 */
export const HTTP2_OPTIONS = { maxSessionMemory: 100_000 };

export function overHttp1(name: string, port: number): Connection {
  const agent = new http.Agent({ keepAlive: true });
  return {
    name,
    open(method, path, headers, signal) {
      const upload = http.request({
        host: '127.0.0.1',
        port,
        method,
        path,
        headers,
        agent,
        signal,
      });
      const response = new Promise<ClientResponse>((resolve, reject) => {
        upload.on('error', reject).on('response', (body) => {
          body.on('error', () => {});
          resolve({ status: body.statusCode ?? 0, headers: body.headers, body });
        });
      });
      return { upload, response };
    },
    close: () => agent.destroy(),
  };
}

export function overHttp2(name: string, port: number): Connection {
  let session: http2.ClientHttp2Session | undefined;
  return {
    name,
    open(method, path, requestHeaders, signal) {
      if (!session || session.closed || session.destroyed) {
        session = http2.connect(`http://127.0.0.1:${port}`, HTTP2_OPTIONS).on('error', () => {});
      }
      const { host, ...headers } = requestHeaders;
      const pseudo = { ':method': method, ':path': path, ':authority': host };
      const stream = session.request({ ...pseudo, ...headers }, { signal, endStream: false });
      const response = new Promise<ClientResponse>((resolve, reject) => {
        const body = new PassThrough().on('error', () => {});
        const fail = (error = new Error('The stream was reset')) => {
          reject(error);
          body.destroy(error);
        };
        // Node ends a stream that was reset as if it were whole.
        stream.on('error', fail).on('end', () => (stream.rstCode ? fail() : body.end()));
        stream.on('close', () => (stream.readableEnded ? reject(new Error('No answer')) : fail()));
        stream.on('response', (received) => {
          stream.pipe(body, { end: false });
          resolve({ status: received[':status'] ?? 0, headers: received, body });
        });
      });
      return { upload: stream, response };
    },
    close: () => session?.destroy(),
  };
}
