import zlib from 'node:zlib';
import { onTestFinished, vi } from 'vitest';

export const hasZstd = 'zstdCompress' in zlib;
export const encodings = ['br', 'gzip', 'deflate', ...(hasZstd ? ['zstd'] : [])];

export const accepting = (encoding, headers = {}) => ({
  headers: { 'accept-encoding': encoding, ...headers },
});
export const GZIP = accepting('gzip');

/** ASCII text of exactly `length` bytes, which differs for each `seed`. */
export function text(length, seed = 0) {
  let result = '';
  for (let line = 0; result.length < length; line++) {
    result += `line ${line} of text ${seed} has the number ${(line * 7919) % 10007}\n`;
  }
  return result.slice(0, length);
}

const DECODERS = {
  gzip: 'Gunzip',
  deflate: 'Inflate',
  br: 'BrotliDecompress',
  zstd: 'ZstdDecompress',
};

/** The text of a response, decoded as its headers say. */
export function decode({ headers, body }) {
  const name = DECODERS[headers['content-encoding']];
  if (!name) return body.toString();
  return zlib[`${name[0].toLowerCase()}${name.slice(1)}Sync`](body).toString();
}

/** Decodes a live response. `text` is what has arrived so far. */
export function follow({ headers, stream }) {
  const name = DECODERS[headers['content-encoding']];
  const decoded = name ? stream.pipe(zlib[`create${name}`]()) : stream;
  const result = { text: '', hasEnded: false };
  decoded.setEncoding('utf8').on('error', () => {});
  decoded.on('data', (part) => Object.assign(result, { text: result.text + part }));
  decoded.on('end', () => Object.assign(result, { hasEnded: true }));
  return result;
}

/** A handler that sends `body` as plain text in one call. */
export const sending =
  (body, headers = {}, status = 200) =>
  (_req, res) => {
    res.writeHead(status, { 'Content-Type': 'text/plain', ...headers });
    res.end(body);
  };

/** Watches a function of `node:zlib`. Call it before `gzip()`. */
export function spyOnZlib(name) {
  const original = Object.getOwnPropertyDescriptor(zlib, name);
  const spy = vi.fn(zlib[name]);
  Object.defineProperty(zlib, name, { value: spy });
  onTestFinished(() => void Object.defineProperty(zlib, name, original));
  return spy;
}

/** Stops `setTimeout`, so that a busy machine cannot use up the wait for a body of stated length. */
export function freezeTimeouts() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
}
