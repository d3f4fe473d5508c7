import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { decode, hasZstd, text } from '../../test/support.ts';
import { readSettings } from '../options.ts';
import { Encoder } from './encoder.ts';
import { SyncWriter } from './sync-writer.ts';

const SOURCE = Buffer.from(text(80_000) + randomBytes(60_000).toString('base64'));

async function encodeAll(encoder, batches) {
  const output = [];
  for (const [index, batch] of batches.entries()) {
    const isLast = index === batches.length - 1;
    output.push(await new Promise((resolve) => encoder.encode(batch, isLast, resolve)));
  }
  encoder.release();
  return Buffer.concat(output);
}

it('finds the synchronous call on this Node', () => {
  expect(SyncWriter.for(zlib.createGzip(), 1024)).toBeDefined();
});

it.each(readSettings({}).codecs)('$name carries any mix of small and large batches', (codec) => {
  const length = fc.oneof(fc.nat(300), fc.nat(80_000));
  const batch = fc.tuple(fc.nat(80_000), length).map(([at, n]) => SOURCE.subarray(at, at + n));
  const property = fc.asyncProperty(
    fc.array(batch, { minLength: 1, maxLength: 5 }),
    async (list) => {
      const body = await encodeAll(codec.openEncoder(), list);
      const decoded = decode({ headers: { 'content-encoding': codec.name }, body });
      expect(decoded === Buffer.concat(list).toString()).toBe(true);
    },
  );
  return fc.assert(property, { ...seeded, numRuns: 40 });
});

it('works on the thread pool alone', async () => {
  const { Z_SYNC_FLUSH: flush, Z_FINISH: finish } = zlib.constants;
  const encoder = new Encoder(zlib.createGzip({ flush }), { flush, finish, syncLimit: -1 });
  const body = await encodeAll(
    encoder,
    ['a', '', 'b', ''].map((part) => Buffer.from(part)),
  );
  expect(zlib.gunzipSync(body).toString()).toBe('ab');
});

describe.runIf(hasZstd)('a zstd context that is used again', () => {
  const zstd = () => readSettings({ encodings: ['zstd'] }).codecs[0];

  it('gives the bytes of a new one', async () => {
    const codec = zstd();
    for (const length of [16_000, 100, 60_000, 16_000, 3000]) {
      const body = SOURCE.subarray(0, length);
      expect(codec.encodeSync(body).equals(zlib.zstdCompressSync(body))).toBe(true);
      const [reused, fresh] = [codec, zstd()].map((each) => each.openEncoder());
      expect(await encodeAll(reused, [body, body])).toEqual(await encodeAll(fresh, [body, body]));
    }
  });

  it('is not one that was abandoned in the middle of a body', async () => {
    const codec = zstd();
    const first = codec.openEncoder();
    await encodeAll(first, [Buffer.from('whole')]);
    expect(codec.openEncoder()).toBe(first);
    first.encode(Buffer.from('secret'), false, () => {});
    first.release();
    expect(codec.openEncoder()).not.toBe(first);
  });

  it("calls back in its present request's async context", async () => {
    const [codec, context] = [zstd(), new AsyncLocalStorage()];
    await context.run('first', () => encodeAll(codec.openEncoder(), [SOURCE, Buffer.from('a')]));
    const seen = await new Promise((resolve) => {
      const report = () => resolve(context.getStore());
      context.run('second', () => codec.openEncoder().encode(SOURCE, true, report));
    });
    expect(seen).toBe('second');
  });
});
