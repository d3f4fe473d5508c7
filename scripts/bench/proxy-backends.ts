import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { FORMATS, renderer } from './pages.ts';

interface Behaviour {
  /** Of the response's body. */
  size: number;
  /** Milliseconds before each response. */
  delay?: number;
}

/**
 * Starts a target that gives one canned response, and gives its URL. It shares a core with the load
 * generator, where a `node:http` server would be the limit in place of the faster proxies.
 */
export async function startBackend({ size, delay }: Behaviour): Promise<string> {
  const responses = new Map<number, Buffer>();

  /** Tells how much of a request's body arrived, for the check. */
  function responseTo(received: number): Buffer {
    const known = responses.get(received);
    if (known) return known;
    const head = [
      'HTTP/1.1 200 OK',
      'Content-Type: text/plain',
      `Content-Length: ${size}`,
      `X-Received: ${received}`,
      `Date: ${new Date().toUTCString()}`,
      'Connection: keep-alive',
      'Keep-Alive: timeout=60',
    ];
    const response = Buffer.from(`${head.join('\r\n')}\r\n\r\n${'x'.repeat(size)}`);
    responses.set(received, response);
    return response;
  }

  return listen((socket, received) => {
    if (delay) setTimeout(() => socket.write(responseTo(received)), delay);
    else socket.write(responseTo(received));
  });
}

/** Starts a target whose JSON is new each time and has no lifetime, and returns its URL. */
export function startApiBackend(kilobytes: number): Promise<string> {
  const render = renderer('JSON', kilobytes);
  const head = [
    'HTTP/1.1 200 OK',
    `Content-Type: ${FORMATS.JSON.type}`,
    `Content-Length: ${render().length}`,
    `Date: ${new Date().toUTCString()}`,
    'Connection: keep-alive',
    'Keep-Alive: timeout=60',
  ].join('\r\n');
  return listen((socket) => socket.write(`${head}\r\n\r\n${render()}`, 'latin1'));
}

async function listen(respond: (socket: Socket, received: number) => void): Promise<string> {
  const server = createServer({ noDelay: true }, (socket) => {
    readRequests(socket, (received) => respond(socket, received));
  });
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 4096 }), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Enough for requests that come one at a time, each with its head in one piece. */
function readRequests(socket: Socket, onRequest: (bodyLength: number) => void): void {
  let length = 0;
  let missing = 0;
  socket.on('error', () => socket.destroy());
  socket.on('data', (bytes) => {
    if (missing === 0) {
      const headLength = bytes.indexOf('\r\n\r\n') + 4;
      const head = bytes.toString('latin1', 0, headLength);
      length = Number(/content-length: (\d+)/i.exec(head)?.[1] ?? 0);
      missing = headLength + length;
    }
    missing -= bytes.length;
    if (missing === 0) onRequest(length);
  });
}

export const startBackends = (count: number, behaviour: Behaviour): Promise<string[]> =>
  Promise.all(Array.from({ length: count }, () => startBackend(behaviour)));
