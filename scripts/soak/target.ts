// The process of one backend. The runner stops, kills or freezes it, or tells it to misbehave.
import { appendFileSync, existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import express from 'express';
import { WebSocketServer } from 'ws';
import { ANYONE, checksum, contentOf, LEDGER, userOf, VERSION } from './content.ts';

export type Behaviour = 'well' | 'slowly' | 'by resetting';

const [address, port, folder = ''] = process.argv.slice(2);
const PARTS = 4;
const SLOW_RESPONSE = 800;
const LONGEST_SHUTDOWN = 3000;

/** By the first segment of the path. Most of them tempt the cache to share what it must not. */
const headersByKind: Record<string, (user: string) => Record<string, string>> = {
  shared: () => ({ 'Cache-Control': 'public, max-age=3, stale-while-revalidate=2' }),
  large: () => ({ 'Cache-Control': 'public, max-age=3' }),
  private: () => ({ 'Cache-Control': 'private, max-age=60' }),
  varying: () => ({ 'Cache-Control': 'public, max-age=10', Vary: 'Authorization, Cookie' }),
  session: (user) => ({ 'Cache-Control': 'public, max-age=60', 'Set-Cookie': `user=${user}` }),
};

let behaviour: Behaviour = 'well';

/** As with IIS, whoever logs in on a connection is the user of every later request on it. */
const logins = new WeakMap<object, string>();
const challenged = new WeakSet<object>();

function logIn({ socket, headers }: IncomingMessage): void {
  if (headers.authorization === 'NTLM negotiate') challenged.add(socket);
  else if (headers.authorization && challenged.delete(socket)) logins.set(socket, userOf(headers));
}

const identify = ({ socket, headers }: IncomingMessage): string =>
  logins.get(socket) ?? headers['x-user']?.toString() ?? userOf(headers);

const serveFile = express.static(folder);

/** All users' files have one size and time, and so the same validators. */
function sendOwnFile(req: IncomingMessage, res: ServerResponse, url: string, user: string): void {
  const name = `${process.pid}-${user}${url.replaceAll('/', '-')}.txt`;
  const file = join(folder, name);
  if (!existsSync(file)) {
    writeFileSync(file, contentOf(url, user));
    utimesSync(file, 1e9, 1e9);
  }
  req.url = `/${name}`;
  serveFile(req, res as express.Response, () => res.destroy());
}

async function send(res: ServerResponse, body: Buffer): Promise<void> {
  const isResetting = behaviour === 'by resetting';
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
  const kind = url.split('/')[1] ?? '';
  if (kind === 'intranet') logIn(req);
  const user = identify(req);
  if (behaviour === 'slowly') await wait(SLOW_RESPONSE);
  res.setHeader('Content-Type', 'text/plain');
  if (method === 'POST' || method === 'PUT') {
    // Written before anything else, so that it outlives a kill.
    if (method === 'POST') appendFileSync(join(folder, LEDGER), `${url}\n`);
    return send(res, contentOf(`${url} ${checksum(await buffer(req))}`, user));
  }
  if (kind === 'health') return void res.end();
  if (kind === 'file') return sendOwnFile(req, res, url, user);
  if (kind === 'version') {
    return void res
      .setHeader('Cache-Control', 'max-age=60')
      .end(readFileSync(join(folder, VERSION)));
  }
  if (kind === 'intranet' && !logins.has(req.socket)) {
    const challenge = challenged.has(req.socket) ? 'NTLM challenge' : 'NTLM';
    return void res.writeHead(401, { 'WWW-Authenticate': challenge }).end();
  }
  res.setHeaders(new Map(Object.entries(headersByKind[kind]?.(user) ?? {})));
  return send(res, contentOf(url, kind === 'shared' || kind === 'large' ? ANYONE : user));
}

const server = http.createServer((req, res) => answer(req, res).catch(() => res.destroy()));
new WebSocketServer({ server }).on('connection', (socket, req) => {
  socket.on('error', () => socket.terminate());
  socket.on('message', (subject) => socket.send(contentOf(String(subject), identify(req))));
});
server.listen(Number(port), address, () => process.send?.('ready'));

process.on('disconnect', () => process.exit());
process.on('message', (message: Behaviour) => {
  behaviour = message;
});
process.on('SIGTERM', () => {
  server.close(() => process.exit());
  setTimeout(() => process.exit(), LONGEST_SHUTDOWN);
});
