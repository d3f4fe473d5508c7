// Inputs for the parser's property tests, and two readers of them: ours and Node's.
import http from 'node:http';
import { Duplex } from 'node:stream';
import fc from 'fast-check';
import { ResponseParser } from '../src/transport/http1/response-parser.ts';

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });

const value = textOf([...'ab1 \t,;:="\xe0\xff'], 12).map((text) => text.trim());
const fields = fc.array(fc.tuple(fc.constantFrom('X-A', 'x-b', 'Set-Cookie', 'ETag'), value), {
  maxLength: 4,
});
// Bodies are made of what could be mistaken for framing.
const piece = textOf(
  ['a', '\0', '\xff', '\r', '\n', '\r\n', '0\r\n\r\n', 'HTTP/1.1 200 OK\r\n'],
  9,
);

const lines = (pairs, space = ' ') =>
  pairs.map(([name, text]) => `${name}:${space}${text}${space}\r\n`).join('');

/** A valid response as `text`, with what it means as `expected`. */
export const validResponse = fc
  .record({
    interim: fc.array(fc.constantFrom(100, 102, 103), { maxLength: 2 }),
    status: fc.constantFrom(200, 206, 404, 503),
    reason: fc.constantFrom('', ' ', ' OK', ' Not so \xe9asy'),
    space: fc.constantFrom('', ' ', ' \t'),
    framing: fc.constantFrom('length', 'chunks', 'close'),
    extension: fc.constantFrom('', ';a', ';a=b;c="d e"'),
    zeros: fc.constantFrom('', '000'),
    pieces: fc.array(piece.filter(Boolean), { maxLength: 4 }),
    fields,
    trailers: fields,
  })
  .map(({ interim, status, reason, space, framing, extension, zeros, pieces, ...rest }) => {
    const body = pieces.join('');
    const chunks = pieces.map(
      (each) => `${zeros}${each.length.toString(16)}${extension}\r\n${each}\r\n`,
    );
    const framed = {
      length: `Content-Length: ${zeros}${body.length}\r\n\r\n${body}`,
      chunks: `Transfer-Encoding: Chunked\r\n\r\n${chunks.join('')}0\r\n${lines(rest.trailers)}\r\n`,
      close: `\r\n${body}`,
    };
    const hints = interim.map((code) => `HTTP/1.1 ${code} Wait\r\n\r\n`).join('');
    const trailers = framing === 'chunks' ? rest.trailers.flat() : [];
    return {
      text: `${hints}HTTP/1.1 ${status}${reason}\r\n${lines(rest.fields, space)}${framed[framing]}`,
      expected: { interim, status, fields: rest.fields.flat(), body, trailers },
    };
  });

/** Habits of old servers, each of which leaves the meaning of a response as it was. */
const QUIRKS = [
  (text) => `\r\n${text}`,
  (text) => text.replaceAll('\r\n', '\n'),
  (text) => text.replace('HTTP/1.1 ', 'HTTP/1.1   '),
  (text) => text.replace(/^(Content-Length:.*\r\n)/m, '$1$1'),
  (text) => text.replace(/^(Transfer-Encoding:.*\r\n)/m, '$1$1'),
  (text) => text.replace(/^Transfer-Encoding:/m, 'Content-Length: 1\r\n$&'),
  (text) => text.replace(/^(X-A|ETag):/m, '$1:\r\n '),
  (text) => text.replace(/^(X-A|ETag):/m, '$1 :'),
];

/** A valid response with one of those habits in its first header section. */
export const quirkyResponse = fc
  .tuple(validResponse, fc.constantFrom(...QUIRKS))
  .map(([{ text, expected }, quirk]) => {
    const end = text.indexOf('\r\n\r\n') + 4;
    return { text: quirk(text.slice(0, end)) + text.slice(end), original: text, expected };
  })
  .filter(({ text, original }) => text !== original);

const STRAYS = [
  ...['', '\r', '\n', '\r\n', ' ', '\t', '\0', '\x0b', ':', ';', ',', '0', '1', 'f', '-', '+', 'x'],
  '\r\nContent-Length: 1',
  '\r\nTransfer-Encoding: chunked',
];

/** A valid response with a few bytes put in, taken out or replaced. */
export const damagedResponse = fc
  .tuple(
    validResponse,
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...STRAYS)), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([{ text }, edits]) =>
    edits.reduce((edited, [place, removed, stray]) => {
      const at = place % edited.length;
      return edited.slice(0, at) + stray + edited.slice(at + removed);
    }, text),
  );

/** The sizes of the reads, used over and over. */
export const readSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 8 });

/** What we make of `text` and then a close, or `undefined` if it is no whole response. */
export function ourReading(text, sizes = [text.length], method = 'GET') {
  const interim = [];
  const parser = new ResponseParser(({ status }) => interim.push(status));
  const chunks = [];
  parser.expect(method);
  for (let at = 0, turn = 0; at < text.length; turn++) {
    const bytes = Buffer.from(text.slice(at, at + sizes[turn % sizes.length]), 'latin1');
    at += bytes.length;
    const mayKeep = turn % 3 === 1;
    try {
      chunks.push(parser.read(bytes, mayKeep) ?? Buffer.alloc(0));
    } catch (error) {
      if (error.code === 'ERR_PROXY_BAD_RESPONSE') return undefined;
      throw error;
    }
    // Another connection may read into the same buffer.
    if (!mayKeep) bytes.fill('#');
  }
  if (!parser.isComplete && !parser.endsAtClose) return undefined;
  const { response, trailers = [] } = parser;
  const isInDoubt = parser.isInDoubt || response.keepAlive === 0;
  const body = Buffer.concat(chunks).toString('latin1');
  return { interim, status: response.status, fields: response.headers, body, trailers, isInDoubt };
}

const withoutFraming = (headers) =>
  headers.filter((_, at) => !/^(content-length|transfer-encoding)$/i.test(headers[at & ~1]));

/** What `node:http` makes of the same, or the `error` that it finds. */
export function nodeReading(text) {
  const socket = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
  const interim = [];
  return new Promise((resolve) => {
    const request = http.request({ createConnection: () => socket });
    request.on('information', ({ statusCode }) => interim.push(statusCode));
    request.on('error', (error) => resolve({ error: error.reason ?? error.message }));
    request.on('response', async (response) => {
      const chunks = await response.toArray().catch(() => resolve({ error: 'cut short' }));
      if (!chunks) return;
      const { statusCode: status, rawHeaders, rawTrailers: trailers } = response;
      const fields = withoutFraming(rawHeaders);
      resolve({
        interim,
        status,
        fields,
        body: Buffer.concat(chunks).toString('latin1'),
        trailers: withoutFraming(trailers),
      });
    });
    request.end();
    socket.push(text, 'latin1');
    socket.push(null);
  });
}
