import { randomBytes } from 'node:crypto';
import zlib, { constants } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { accepting, decode, encodings, GZIP, hasZstd, sending, text } from '../test/support.ts';
import byDefault, { gzip } from './index.ts';

const [host] = hosts;
const BODY = text(200_000);

async function fetchWith(options, encoding, handler = sending(BODY)) {
  return (await host.serve([gzip(options)], handler)).request('/', accepting(encoding));
}

const streaming = (_req, res) => {
  res.setHeader('Content-Type', 'text/plain');
  res.flushHeaders();
  res.end(BODY);
};

it('is the default export too', () => {
  expect(byDefault).toBe(gzip);
});

it.each([
  [{ threshold: 'big' }, 'threshold'],
  [{ level: 10 }, 'level'],
  [{ memLevel: 0 }, 'memLevel'],
  [{ windowBits: 16 }, 'windowBits'],
  [{ chunkSize: 1 }, 'chunkSize'],
  [{ filter: true }, 'filter'],
  [{ encodings: [] }, 'encodings'],
  [{ encodings: ['lzma'] }, 'encodings'],
  [{ encodings: ['gzip'], enforceEncoding: 'br' }, 'enforceEncoding'],
  [{ brotli: { params: { 999: 1 } } }, 'brotli.params'],
  [{ brotli: { params: { [constants.BROTLI_PARAM_LARGE_WINDOW]: true } } }, 'brotli.params'],
  [{ brotli: { quality: 4 } }, 'brotli.quality'],
  [{ dictionary: 'abc' }, 'dictionary'],
  [{ maxStreams: -1 }, 'maxStreams'],
])('refuses %j', (options, name) => {
  expect(() => gzip(options)).toThrow(TypeError);
  expect(() => gzip(options)).toThrow(new RegExp(`^@servehttp/gzip: .*"${name}"`));
});

describe.each([
  ['a whole body', sending(BODY)],
  ['a stream', streaming],
])('for %s', (_name, handler) => {
  it.each([
    ['gzip', { level: 0 }],
    ['gzip', { strategy: constants.Z_HUFFMAN_ONLY }],
    ['deflate', { memLevel: 1 }],
    ['deflate', { windowBits: 9, strategy: constants.Z_FIXED }],
    ['br', { brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 0 } } }],
    ...(hasZstd
      ? [['zstd', { zstd: { params: { [constants.ZSTD_c_compressionLevel]: -9 } } }]]
      : []),
  ])('%s heeds %j', async (encoding, options) => {
    const tuned = await fetchWith(options, encoding, handler);
    const usual = await fetchWith({}, encoding, handler);
    expect(decode(tuned)).toBe(BODY);
    expect(tuned.body.length).toBeGreaterThan(usual.body.length * 1.05);
  });

  it.each(encodings)('%s works with the other options of `compression`', async (encoding) => {
    const options = {
      threshold: '1kb',
      level: -1,
      chunkSize: 1024,
      flush: constants.Z_SYNC_FLUSH,
      brotli: { chunkSize: 1024, flush: constants.BROTLI_OPERATION_FLUSH },
    };
    expect(decode(await fetchWith(options, encoding, handler))).toBe(BODY);
  });
});

it('is within 2% of the size that zlib gives by default', async () => {
  const app = await host.serve([gzip({ threshold: 0 })], (req, res) =>
    sending(text(Number(req.url.slice(1))))(req, res),
  );
  for (const size of [1, 250, 251, 2000, 3834, 3835, 16_384, 300_000]) {
    const response = await app.request(`/${size}`, GZIP);
    expect(decode(response)).toBe(text(size));
    expect(response.body.length).toBeLessThanOrEqual(zlib.gzipSync(text(size)).length * 1.02);
  }
});

it.each(encodings)('%s carries bytes that do not compress', async (encoding) => {
  for (const size of [2000, 200_000]) {
    const body = randomBytes(size);
    expect(decode(await fetchWith({}, encoding, sending(body)))).toBe(body.toString());
  }
});

it.skipIf(hasZstd)('refuses zstd alone where Node lacks it', () => {
  expect(() => gzip({ encodings: ['zstd'] })).toThrow('an encoding that this Node has');
});

describe.runIf(hasZstd)("zstd's window", () => {
  const { ZSTD_c_compressionLevel: LEVEL, ZSTD_c_windowLog: WINDOW } = constants;

  it("stays within browsers' 8 MB at a level that would take more", async () => {
    const { body } = await fetchWith({ zstd: { params: { [LEVEL]: 20 } } }, 'zstd', streaming);
    const params = { [constants.ZSTD_d_windowLogMax]: 23 };
    expect(zlib.zstdDecompressSync(body, { params }).toString()).toBe(BODY);
  });

  it('cannot be set above that', () => {
    expect(() => gzip({ zstd: { params: { [WINDOW]: 24 } } })).toThrow('above 8 MB');
  });
});

it('takes null for no options, as `compression` does', async () => {
  expect((await fetchWith(null, 'gzip')).headers['content-encoding']).toBe('gzip');
});
