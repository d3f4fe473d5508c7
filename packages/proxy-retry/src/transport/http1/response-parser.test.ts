import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeded } from '#test/observe';
import {
  damagedResponse,
  nodeReading,
  ourReading,
  readSizes,
  validResponse,
} from '../../../test/responses.ts';
import { MAX_HEAD_SIZE, ResponseParser } from './response-parser.ts';

const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;
const often = { ...seeded, numRuns: 3000 };

/** Node allows no space within a chunk's line, and overlooks `chunked` before a tab. */
const NODE_DEPARTS_FROM_THE_RFC = /\n[\da-f]+(?=[ \t]*;)[^\r"]*[ \t]|chunked *\t/i;

describe('properties of the response parser', () => {
  it('reads a valid response, however it is split, as Node does', async () => {
    const property = fc.asyncProperty(validResponse, readSizes, async (response, sizes) => {
      const { text, expected } = response;
      expect(ourReading(text, sizes)).toEqual({ ...expected, isInDoubt: false });
      expect(await nodeReading(text)).toEqual(expected);
    });
    await fc.assert(property, seeded);
  });

  it('reads a damaged response the same, however it is split', () => {
    const property = fc.property(damagedResponse, readSizes, (text, sizes) => {
      expect(ourReading(text, sizes)).toEqual(ourReading(text));
    });
    fc.assert(property, often);
  });

  it('accepts no damaged response that Node refuses or reads otherwise', async () => {
    let compared = 0;
    const property = fc.asyncProperty(damagedResponse, async (text) => {
      const { isInDoubt, ...ours } = ourReading(text) ?? {};
      // Node fails on what follows a response, where we close the connection. A 101 is not HTTP.
      if (isInDoubt !== false || ours.status === 101) return;
      if (NODE_DEPARTS_FROM_THE_RFC.test(text)) return;
      compared++;
      expect(await nodeReading(text)).toEqual(ours);
    });
    await fc.assert(property, often);
    expect(compared).toBeGreaterThan(often.numRuns / 10);
  });

  it('never takes the start of a framed response for the whole, nor overlooks a surplus', () => {
    const framed = validResponse.filter(({ text }) => /Content-Length|Chunked/.test(text));
    const property = fc.property(framed, readSizes, fc.nat(), ({ text }, sizes, cut) => {
      expect(ourReading(text.slice(0, cut % text.length), sizes)).toBeUndefined();
      expect(ourReading(`${text}\n`, sizes).isInDoubt).toBe(true);
    });
    fc.assert(property, seeded);
  });

  it('carries nothing over from one response to the next', () => {
    const parser = new ResponseParser(() => {});
    const property = fc.property(validResponse, ({ text, expected }) => {
      parser.expect('GET');
      const body = parser.read(Buffer.from(text, 'latin1'))?.toString('latin1') ?? '';
      expect(expected).toMatchObject({ body, fields: parser.head.fields });
      expect(parser.trailers ?? []).toEqual(expected.trailers);
    });
    fc.assert(property, seeded);
  });
});

describe('framing', () => {
  it.each([
    'HTTP/2.0 200 OK\r\n\r\n',
    'HTTP/1.1 099 Low\r\n\r\n',
    'HTTP/1.1 2000 OK\r\n\r\n',
    'HTTP/1.1 200 OK\n\n',
    `\r\n${OK}\r\n`,
    `${OK}A: 1\nB: 2\r\n\r\n`,
    `${OK}A: 1\rB: 2\r\n\r\n`,
    `${OK}A: 1\r\n folded\r\n\r\n`,
    `${OK}A: \0\r\n\r\n`,
    `${OK}: nameless\r\n\r\n`,
    `${OK}Content-Length : 1\r\n\r\na`,
    ...['', '-1', '+1', '0x1', '1e0', '1, 1', '1 1', '9'.repeat(16)].map(
      (length) => `${OK}Content-Length: ${length}\r\n\r\na`,
    ),
    `${OK}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab`,
    ...['gzip, chunked', 'chunked, chunked', 'identity', 'xchunked', ''].map(
      (coding) => `${OK}Transfer-Encoding: ${coding}\r\n\r\n0\r\n\r\n`,
    ),
    `${OK}Transfer-Encoding: chunked\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n`,
    `${OK}Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n`,
    'HTTP/1.0 200 OK\r\nConnection: keep-alive\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n',
    ...['', ' 1', '1 ', '0x1', '-1', 'g', '1;a\nb', '1;a="', 'f'.repeat(13)].map(
      (size) => `${CHUNKED}${size}\r\na\r\n0\r\n\r\n`,
    ),
    `${CHUNKED}1\r\nab\r\n0\r\n\r\n`,
    `${CHUNKED}1\r\na\n0\r\n\r\n`,
    `${CHUNKED}0\r\nno colon\r\n\r\n`,
    `${CHUNKED}0\r\nContent-Length: 1\r\n\r\n`,
    `${'HTTP/1.1 100 Continue\r\n\r\n'.repeat(33)}${OK}\r\n`,
  ])('refuses %j', (text) => {
    const parser = new ResponseParser(() => {});
    parser.expect('GET');
    expect(() => parser.read(Buffer.from(text, 'latin1'))).toThrow(/^The target sent/);
  });

  it.each([[[1_000_000]], [[MAX_HEAD_SIZE - 1]], [[1000]]])(
    'caps a head, a chunk line and trailers in reads of %j',
    (sizes) => {
      const headOf = (size) => `${`${OK}A: `.padEnd(size - 4, 'a')}\r\n\r\n`;
      expect(ourReading(headOf(MAX_HEAD_SIZE), sizes).status).toBe(200);
      for (const text of [
        headOf(MAX_HEAD_SIZE + 1),
        `${CHUNKED}0;${'a'.repeat(MAX_HEAD_SIZE)}\r\n\r\n`,
        `${CHUNKED}0\r\n${'A: 12345\r\n'.repeat(MAX_HEAD_SIZE / 8)}\r\n`,
      ]) {
        expect(ourReading(text, sizes)).toBeUndefined();
      }
    },
  );

  it.each([
    ['HEAD', `${OK}\r\n`, true],
    ['GET', 'HTTP/1.1 204 \r\nTransfer-Encoding: chunked\r\n\r\n', true],
    ['GET', 'HTTP/1.1 100 \r\nContent-Length: 1\r\n\r\nHTTP/1.1 204 \r\n\r\n', true],
    ['GET', 'HTTP/1.1 100 \r\nConnection: close\r\n\r\nHTTP/1.1 204 \r\n\r\n', true],
    ['GET', 'HTTP/1.1 204 \r\nContent-Length: 0\r\n\r\n', false],
    ['GET', 'HTTP/1.1 304 \r\nContent-Length: 9\r\n\r\n', false],
  ])('after %s and %j, doubts the connection: %s', (method, text, isInDoubt) => {
    expect(ourReading(text, [3], method)).toMatchObject({ body: '', isInDoubt });
  });

  it('drops trailers that end at this hop', () => {
    const head = `${OK}Connection: X-Private\r\nTransfer-Encoding: chunked\r\n\r\n`;
    const { trailers } = ourReading(`${head}0\r\nX-Private: 1\r\nKeep-Alive: 1\r\nA: 1\r\n\r\n`);
    expect(trailers).toEqual(['A', '1']);
  });
});
