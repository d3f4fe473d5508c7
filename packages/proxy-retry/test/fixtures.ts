import http from 'node:http';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { listen, reservePort } from '#test/net';
import { proxyRetry } from '../src/index.ts';

export const [plainHost] = hosts;

/** A target that lists in `seen` each request it has read whole, and then lets `answer` reply. */
export async function target(answer = (_req, res) => res.end('ok'), port = 0) {
  const seen = [];
  const started = await streamingTarget(async (req, res) => {
    const body = await buffer(req).catch(() => undefined);
    if (!body) return;
    const { method, url, headers, rawHeaders, trailers } = req;
    seen.push({ method, url, headers, rawHeaders, trailers, body, text: body.toString() });
    answer(req, res);
  }, port);
  return { ...started, seen };
}

/** A target whose listener gets the body unread. */
export const streamingTarget = (listener, port = 0) => start(http.createServer(listener), port);

/** A target that speaks through `onRequest(socket, text)`, called for each read. */
export const rawTarget = (onRequest) =>
  start(
    net.createServer((socket) => {
      socket.on('error', () => {}).on('data', (data) => onRequest(socket, data.toString('latin1')));
    }),
  );

export async function start(server, wanted = 0) {
  const sockets = { opened: 0, open: 0 };
  server.on('connection', (socket) => {
    sockets.opened++;
    sockets.open++;
    socket.on('close', () => sockets.open--);
  });
  const port = await listen(server, wanted);
  return { server, port, sockets, url: `http://127.0.0.1:${port}` };
}

export async function deadTarget() {
  const port = await reservePort();
  return { port, url: `http://127.0.0.1:${port}` };
}

export const says =
  (text, status = 200, headers = {}) =>
  (_req, res) =>
    res.writeHead(status, headers).end(text);
export const drops = (req) => req.socket.destroy();
export const hangs = () => {};

/** A proxy that closes with the test. Targets may be given as the fixtures above. */
export function createProxy(targets, options = {}) {
  const proxy = proxyRetry({
    targets: targets.map((each) => (each.port ? each.url : each)),
    ...options,
  });
  onTestFinished(() => proxy.close({ timeout: 0 }));
  return proxy;
}

/** Serves a proxy on a host. `errors` lists what it gave to `next`. */
export async function gateway(host, targets, { before = [], ...options } = {}) {
  const proxy = createProxy(targets, options);
  const errors = [];
  const recording = (req, res, next) =>
    proxy(req, res, (error) => {
      if (error) errors.push(error);
      next(error);
    });
  const app = await host.serve([...before, recording], (_req, res) => res.end('not proxied'));
  app.server.on('upgrade', proxy.upgrade);
  return { ...app, proxy, errors, codes: () => errors.map(({ code }) => code) };
}

/** The bodies of `count` requests, sent one after another. */
export async function texts(app, count, options = {}) {
  const all = [];
  while (all.length < count) all.push((await app.request('/', options)).text);
  return all;
}

/** A target that holds each request, until `release` answers the oldest. */
export async function holdingTarget(name = 'ok') {
  const held = [];
  const backend = await target((_req, res) => held.push(res));
  return { ...backend, held, release: () => held.shift().end(name) };
}

/** Clients that send one request after another. `stop` resolves with how often each status came. */
export function steadyLoad(app, clients, options = {}) {
  const statuses = {};
  let isRunning = true;
  const loops = Array.from({ length: clients }, async () => {
    while (isRunning) {
      const { status } = await app.request('/', options).catch(() => ({ status: 'none' }));
      statuses[status] = (statuses[status] ?? 0) + 1;
    }
  });
  const stop = () => {
    isRunning = false;
    return Promise.all(loops).then(() => statuses);
  };
  onTestFinished(() => void stop());
  return { statuses, stop };
}
