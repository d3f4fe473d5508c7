// The process of one backend. The runner kills it, freezes it, or tells it to reset mid-body.
import { appendFileSync } from 'node:fs';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { ANYONE, checksum, contentOf } from './content.ts';

const [port, ledger = ''] = process.argv.slice(2);
const PARTS = 4;

/** By the first segment of the path. Most of them tempt the cache to share what it must not. */
const headersByKind: Record<string, (user: string) => Record<string, string>> = {
  shared: () => ({ 'Cache-Control': 'public, max-age=3, stale-while-revalidate=2' }),
  large: () => ({ 'Cache-Control': 'public, max-age=3' }),
  private: () => ({ 'Cache-Control': 'private, max-age=60' }),
  varying: () => ({ 'Cache-Control': 'public, max-age=10', Vary: 'Authorization, Cookie' }),
  session: (user) => ({ 'Cache-Control': 'public, max-age=60', 'Set-Cookie': `user=${user}` }),
};

let isResetting = false;

function userOf({ headers }: IncomingMessage): string {
  return (headers.authorization ?? headers.cookie ?? '').split(/[ =]/)[1] ?? ANYONE;
}

async function send(res: ServerResponse, body: Buffer): Promise<void> {
  // The length chooses the framing, so that one resource is always sent in one way.
  if (body.length % 2 === 0) res.setHeader('Content-Length', body.length);
  if (body.length % 3 === 0 && !isResetting) return void res.end(body);
  const step = Math.ceil(body.length / PARTS);
  for (let start = 0; start < body.length; start += step) {
    res.write(body.subarray(start, start + step));
    await wait(2);
    if (isResetting) return void res.socket?.resetAndDestroy();
  }
  res.end();
}

async function answer(req: IncomingMessage, res: ServerResponse): Promise<void> {
  const { method, url = '/' } = req;
  const user = userOf(req);
  const kind = url.split('/')[1] ?? '';
  res.setHeader('Content-Type', 'text/plain');
  if (method === 'POST' || method === 'PUT') {
    // Written before anything else, so that it outlives a kill.
    if (method === 'POST') appendFileSync(ledger, `${url}\n`);
    return send(res, contentOf(`${url} ${checksum(await buffer(req))}`, user));
  }
  if (kind === 'health') return void res.end();
  res.setHeaders(new Map(Object.entries(headersByKind[kind]?.(user) ?? {})));
  return send(res, contentOf(url, kind === 'shared' || kind === 'large' ? ANYONE : user));
}

const server = http.createServer((req, res) => answer(req, res).catch(() => res.destroy()));
new WebSocketServer({ server }).on('connection', (socket, req) => {
  socket.on('error', () => socket.terminate());
  socket.on('message', (subject) => socket.send(contentOf(String(subject), userOf(req))));
});
server.listen(Number(port), '127.0.0.1', () => process.send?.('ready'));

process.on('disconnect', () => process.exit());
process.on('message', (message) => {
  isResetting = message === 'reset';
});
