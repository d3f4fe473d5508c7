import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import http2, { type Http2ServerRequest, type Http2ServerResponse } from 'node:http2';
import { chain, type Handler } from '@servehttp/mount';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { generate } from 'selfsigned';
import { books, clock, countLoans, measure, page } from './library.ts';
import { createStack } from './stack.ts';

type Req = IncomingMessage | Http2ServerRequest;
type Res = ServerResponse | Http2ServerResponse;

function createListener() {
  const api = respond();
  const routes: Record<string, Handler<Req, Res>> = {
    'GET /': (_req, res) => {
      res.setHeader('Content-Type', 'text/html; charset=utf-8');
      res.end(page);
    },
    'GET /books': (_req, res) => {
      res.setHeader('Cache-Control', 'max-age=60');
      return api.send(res, books);
    },
    'GET /loans': async (_req, res) => api.send(res, await countLoans()),
    'GET /clock': (_req, res) => api.send(res, clock()),
    'POST /upload': async (req, res) => api.send(res, await measure(req)),
  };
  const router: Handler<Req, Res> = (req, res, next) => {
    const method = req.method === 'HEAD' ? 'GET' : req.method;
    const route = routes[`${method} ${req.url?.split('?')[0]}`];
    return route ? route(req, res, next) : next();
  };
  return chain<Req, Res>(...createStack(), router, recover());
}

export const onHttp = () => http.createServer(createListener());

export const onCleartextHttp2 = () => http2.createServer(createListener());

/** The certificate is made at startup and is self-signed, so clients will warn of it. */
export async function onHttp2() {
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'localhost' }], {
    algorithm: 'sha256',
  });
  return http2.createSecureServer({ cert, key, allowHTTP1: true }, createListener());
}
