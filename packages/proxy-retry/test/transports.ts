import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { generate } from 'selfsigned';
import { onTestFinished } from 'vitest';
import { start } from './fixtures.ts';

/** A self-signed certificate for `name` and 127.0.0.1, with its key. */
export async function identity(name) {
  const altNames = [
    { type: 2, value: name },
    { type: 7, ip: '127.0.0.1' },
  ];
  const { cert, private: key } = await generate([{ name: 'commonName', value: name }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - 60_000),
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  return { cert, key };
}

export const certificate = await identity('api.test');

export function closingAgent(agent) {
  onTestFinished(() => agent.destroy());
  return agent;
}

/** Starts a server that was made with `certificate`. */
export async function startSecure(server) {
  const started = await start(server);
  return { ...started, url: started.url.replace('http', 'https') };
}

const http1Servers = {
  target: (listener) => start(http.createServer(listener)),
  secureTarget: (listener, options = {}) =>
    startSecure(https.createServer({ ...certificate, ...options }, listener)),
};

/** Each transport: the proxy's `options(isSecure)` that choose it, and targets that it can reach. */
export const transports = [
  { name: 'HTTP/1.1', options: () => ({}), ...http1Servers },
  {
    name: 'HTTP/2',
    options: () => ({ protocol: 'h2' }),
    target: (listener) => start(http2.createServer({ maxSessionMemory: 100 }, listener)),
    secureTarget: (listener, options = {}) =>
      startSecure(
        http2.createSecureServer({ ...certificate, allowHTTP1: true, ...options }, listener),
      ),
  },
  {
    name: 'an agent',
    options: (isSecure = false) => ({
      agent: closingAgent(new (isSecure ? https : http).Agent({ keepAlive: true })),
    }),
    ...http1Servers,
  },
];
