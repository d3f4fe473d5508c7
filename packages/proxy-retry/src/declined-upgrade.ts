import type { IncomingMessage, Server } from 'node:http';
import { Duplex, Readable } from 'node:stream';
import { declaredLength, hasBody, ignore, isEncrypted, withoutHeaders } from '@servehttp/core';
import { headerLines } from './transport/http1/serialize.ts';

/** From version 26, Node parses an upgrade's body into `req` instead of leaving it on the socket. */
const PARSES_UPGRADE_BODY = Number.parseInt(process.versions.node, 10) >= 26;

/** What servers and applications use of a socket beside its stream methods. */
const SOCKET_MEMBERS = `address authorizationError authorized encrypted getCipher getPeerCertificate
  getProtocol localAddress localPort ref remoteAddress remoteFamily remotePort servername
  setKeepAlive setNoDelay setTimeout unref`.split(/\s+/);

/**
 * Serves an upgrade as an ordinary request (RFC 9110 section 7.8). Node has given the connection up
 * by now, so the server reads the request again, without its `Upgrade` header.
 */
export function serveWithoutUpgrade(
  server: Server,
  req: IncomingMessage,
  stream: Duplex,
  early: Buffer,
): void {
  const lines = headerLines(withoutHeaders(req.rawHeaders, (name) => name === 'upgrade'));
  const headers = latin1(`${req.method} ${req.url} HTTP/${req.httpVersion}\r\n${lines}\r\n`);
  let connection = stream;
  if (PARSES_UPGRADE_BODY && hasBody(req)) {
    connection = withInput(req, originalBytes(headers, req, early, stream.on('error', ignore)));
  } else {
    stream.unshift(Buffer.concat([headers, early]));
  }
  server.emit(isEncrypted(req) ? 'secureConnection' : 'connection', connection);
}

const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** The request with its body framed again, and then whatever follows it on the connection. */
async function* originalBytes(headers: Buffer, req: IncomingMessage, early: Buffer, rest: Duplex) {
  const isChunked = declaredLength(req) === undefined;
  yield headers;
  for await (const chunk of req) {
    if (isChunked) yield latin1(`${chunk.length.toString(16)}\r\n`);
    yield chunk;
    if (isChunked) yield latin1('\r\n');
  }
  if (isChunked) yield latin1(`0\r\n${headerLines(req.rawTrailers)}\r\n`);
  yield early;
  yield* rest;
}

/** A stand-in for the request's socket, which reads `bytes` instead. */
function withInput({ socket }: IncomingMessage, bytes: AsyncIterable<Buffer>): Duplex {
  const input = Readable.from(bytes, { objectMode: false });
  const connection = new Duplex({
    read: () => input.resume(),
    write: (chunk, encoding, done) => socket.write(chunk, encoding, done),
    final: (done) => socket.end(done),
    destroy(error, done) {
      socket.destroy();
      done(error);
    },
  });
  input.on('data', (chunk) => connection.push(chunk) || input.pause());
  input.on('end', () => connection.push(null)).on('error', () => connection.destroy());
  socket.on('close', () => connection.destroy()).on('timeout', () => connection.emit('timeout'));
  for (const name of SOCKET_MEMBERS) {
    const member: unknown = Reflect.get(socket, name);
    Reflect.set(connection, name, typeof member === 'function' ? member.bind(socket) : member);
  }
  return connection;
}
