import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { retainedBytes, seeded } from '#test/observe';
import {
  damagedResponse,
  nodeReading,
  ourReading,
  quirkyResponse,
  readSizes,
  validResponse,
} from '../../../test/responses.ts';
import { MAX_HEADER_SIZE } from './line-reader.ts';
import { ResponseParser } from './response-parser.ts';

const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = `${OK}Transfer-Encoding: chunked\r\n\r\n`;
const often = { ...seeded, numRuns: 3000 };

/** Node overlooks `chunked` before a tab, and reads the chunks as the body. */
const NODE_DEPARTS_FROM_THE_RFC = /chunked *\t/i;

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

  it("reads an old server's response as it was meant, and doubts the connection", () => {
    const property = fc.property(quirkyResponse, readSizes, ({ text, expected }, sizes) => {
      expect(ourReading(text, sizes)).toEqual({ ...expected, isInDoubt: true });
    });
    fc.assert(property, seeded);
  });

  it('agrees with Node on a damaged response, and reuses no connection that Node gives up', async () => {
    let compared = 0;
    const property = fc.asyncProperty(damagedResponse, async (text) => {
      const { isInDoubt, ...ours } = ourReading(text) ?? {};
      // What follows a 101 is not HTTP.
      if (isInDoubt === undefined || ours.status === 101) return;
      if (NODE_DEPARTS_FROM_THE_RFC.test(text)) return;
      const theirs = await nodeReading(text);
      // Chunk extensions are skipped here, where Node checks them.
      if (theirs.error && (isInDoubt || /chunk extension/.test(theirs.error))) return;
      compared++;
      expect(theirs).toEqual(ours);
    });
    await fc.assert(property, often);
    expect(compared).toBeGreaterThan(often.numRuns / 10);
  });

  it('lets no damaged response spill into the next one', () => {
    let reused = 0;
    const property = fc.property(damagedResponse, validResponse, (first, { text, expected }) => {
      const parser = new ResponseParser(() => {});
      parser.expect('GET');
      try {
        parser.read(Buffer.from(first, 'latin1'));
      } catch {
        return;
      }
      if (!parser.isComplete || parser.isInDoubt || parser.response.keepAlive === 0) return;
      reused++;
      expect(ourReading(first + text).isInDoubt).toBe(true);
      parser.expect('GET');
      const body = parser.read(Buffer.from(text, 'latin1'))?.toString('latin1') ?? '';
      expect(expected).toMatchObject({ body, fields: parser.response.headers });
    });
    fc.assert(property, often);
    expect(reused).toBeGreaterThan(often.numRuns / 20);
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
      expect(expected).toMatchObject({ body, fields: parser.response.headers });
      expect(parser.trailers ?? []).toEqual(expected.trailers);
    });
    fc.assert(property, seeded);
  });
});

describe('old servers and devices', () => {
  const SIZED = 'Content-Length: 2\r\n\r\nok';
  const CHUNKS = '2\r\nok\r\n0\r\n\r\n';

  it.each([
    ...['\r\n', '\n\n', '\r', 'HTTP/1.1 100 Continue\r\n\r\n\r\n'].map((gap) => gap + OK + SIZED),
    ...['1.1  200 OK', '1.2 200 OK', '2.0 200 OK', '0.9 200', '1.1 200.1 OK', '1.1 200 O\0K'].map(
      (rest) => `HTTP/${rest}\r\n${SIZED}`,
    ),
    'HTTP/1.1 200 OK\n\nok',
    'HTTP/1.1 200 OK\nContent-Length: 2\r\n\nok',
    ...['nocolon', '\xe9: 1', 'HTTP/1.1 200 OK', 'Content-Length: 02', 'Transfer-Encoding:'].map(
      (line) => `${OK}${line}\r\n${SIZED}`,
    ),
    `${OK}Content-Length: 2, 2\r\n\r\nok`,
    `${OK}Transfer-Encoding: identity\r\n\r\nok`,
    ...[
      'chunked, chunked',
      'identity, chunked',
      'chunked\r\nTransfer-Encoding: chunked',
      'chunked\r\nContent-Length: 1',
      '\r\n chunked',
    ].map((coding) => `${OK}Transfer-Encoding: ${coding}\r\n\r\n${CHUNKS}`),
    `HTTP/1.0 200 OK\r\nConnection: keep-alive\r\nTransfer-Encoding: chunked\r\n\r\n${CHUNKS}`,
    ...['2   \r\nok\r\n', '2\nok\n', '2\r\nok\n', '2;\r\nok\r\n', '2 ;a\r\nok\r\n'].map(
      (chunk) => `${CHUNKED}${chunk}0\r\n\r\n`,
    ),
    `${CHUNKED}2\r\nok\r\n0\n\n`,
    `${CHUNKED}2\r\nok\r\n0\r\nContent-Length: 1\r\n\r\n`,
  ])('accepts %j, and doubts the connection', (text) => {
    const expected = { status: 200, fields: [], body: 'ok', trailers: [], isInDoubt: true };
    expect(ourReading(text)).toMatchObject(expected);
    expect(ourReading(text, [1])).toMatchObject(expected);
  });

  it.each([
    ['A: 1\r\n \t folded\r\n\tagain', ['A', '1 folded again']],
    ['A: 1\nB: 2', ['A', '1', 'B', '2']],
    ['A \t: 1\r', ['A', '1']],
    ['A: a\x01b', ['A', 'a b']],
  ])('repairs the header or trailer %j', (lines, expected) => {
    expect(ourReading(`${OK}${lines}\r\n${SIZED}`).fields).toEqual(expected);
    expect(ourReading(`${CHUNKED}0\r\n${lines}\r\n\r\n`).trailers).toEqual(expected);
  });

  it('keeps a final CR of the data where lines end with a bare LF', () => {
    expect(ourReading(`${CHUNKED}2\na\r\n0\n\n`).body).toBe('a\r');
  });
});

describe('framing', () => {
  it.each([
    ['SSH-2.0-OpenSSH\r\n', 'something other than HTTP/1'],
    ['HTTP/1.1 099 Low\r\n\r\n', 'status line'],
    ['HTTP/1.1 2000 OK\r\n\r\n', 'status line'],
    [`${OK}HTTP/1.1 404 Not Found\r\n\r\n`, 'header name'],
    [`${OK}A: 1\rB: 2\r\n\r\n`, 'CR or NUL'],
    [`${OK}A: \0\r\n\r\n`, 'CR or NUL'],
    [`${OK}A: 1\r\n\r\r\nB: 2\r\n\r\n`, 'stray carriage return'],
    [`${OK}: nameless\r\n\r\n`, 'header name'],
    [`${OK} Content-Length: 1\r\n\r\na`, 'space before the first header'],
    [`${OK}Content-Length : 1\r\n\r\na`, 'malformed Content-Length'],
    [`${OK}Transfer-Encoding: \x0bchunked\r\n\r\n0\r\n\r\n`, 'malformed Transfer-Encoding'],
    ...['', '-1', '+1', '0x1', '1e0', '1,', '1 1', '9'.repeat(16)].map((length) => [
      `${OK}Content-Length: ${length}\r\n\r\na`,
      'invalid Content-Length',
    ]),
    [`${OK}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab`, 'conflicting Content-Length'],
    [`${OK}Content-Length: 1, 2\r\n\r\nab`, 'conflicting Content-Length'],
    ...['gzip, chunked', 'xchunked', 'chunked,', 'chunked, identity'].map((coding) => [
      `${OK}Transfer-Encoding: ${coding}\r\n\r\n0\r\n\r\n`,
      'chunked',
    ]),
    ...['', ' 1', '1 0', '0x1', '-1', 'g', '1;a\nb', 'f'.repeat(13)].map((size) => [
      `${CHUNKED}${size}\r\na\r\n0\r\n\r\n`,
      'invalid chunk size',
    ]),
    [`${CHUNKED}1\r\nab\r\n0\r\n\r\n`, 'does not match its size'],
    [`${CHUNKED}2\r\na\r\n0\r\n\r\n`, 'does not match its size'],
    [`${CHUNKED}0\r\nnocolon\r\n\r\n`, 'trailer with no colon'],
    [`${'HTTP/1.1 100 Continue\r\n\r\n'.repeat(33)}${OK}\r\n`, 'too many'],
    [`${'\r\n'.repeat(33)}${OK}\r\n`, 'too many'],
  ])('refuses %j, and names the cause', (text, cause) => {
    const parser = new ResponseParser(() => {});
    parser.expect('GET');
    const read = () => parser.read(Buffer.from(text, 'latin1'));
    expect(read).toThrow(new RegExp(`^The target sent .*${cause}`));
  });

  it.each([[[1_000_000]], [[MAX_HEADER_SIZE - 1]], [[1000]]])(
    'caps the headers, a chunk line and trailers in reads of %j',
    (sizes) => {
      const headOf = (size) => `${`${OK}A: `.padEnd(size - 4, 'a')}\r\n\r\n`;
      expect(ourReading(headOf(MAX_HEADER_SIZE), sizes).status).toBe(200);
      for (const text of [
        headOf(MAX_HEADER_SIZE + 1),
        `${CHUNKED}0;${'a'.repeat(MAX_HEADER_SIZE)}\r\n\r\n`,
        `${CHUNKED}0\r\n${'A: 12345\r\n'.repeat(MAX_HEADER_SIZE / 8)}\r\n`,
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
    const start = `${OK}Connection: X-Private\r\nTransfer-Encoding: chunked\r\n\r\n`;
    const { trailers } = ourReading(`${start}0\r\nX-Private: 1\r\nKeep-Alive: 1\r\nA: 1\r\n\r\n`);
    expect(trailers).toEqual(['A', '1']);
  });
});

describe('cost', () => {
  const LENGTH = MAX_HEADER_SIZE - 200;
  // Linear work takes under a tenth of this. Quadratic work on so long a run takes many times more.
  const MICROSECONDS_PER_BYTE = 10;

  const places = fc.constantFrom(
    ...['', 'HTTP/1.1', 'HTTP/1.1 200', OK, `${OK}A`, `${OK}A:`, `${OK}A: 1\r\n`],
    ...['Connection', 'Content-Length', 'Keep-Alive', 'Transfer-Encoding'].map((n) => `${OK}${n}:`),
    ...['', '1', '1;', '1\r\na', '0\r\n', '0\r\nA:'].map((start) => CHUNKED + start),
  );
  const units = fc.constantFrom(
    ...[...' \t\r\n0a,;:="\x01', '1,', 'a,', ' ;', ' \n', 'a:\n', 'a:\r\n', '1\r\na\r\n'],
  );

  function microsecondsPerByte(text, readSize) {
    const bytes = Buffer.from(text, 'latin1');
    const parser = new ResponseParser(() => {});
    parser.expect('GET');
    const before = process.cpuUsage();
    try {
      for (let at = 0; at < bytes.length; at += readSize) {
        parser.read(bytes.subarray(at, at + readSize));
      }
    } catch (error) {
      expect(error.code).toBe('ERR_PROXY_BAD_RESPONSE');
    }
    return process.cpuUsage(before).user / bytes.length;
  }

  it.each([
    [MAX_HEADER_SIZE, 400],
    [1, 25],
  ])('is linear for long runs, in reads of %i bytes', (readSize, numRuns) => {
    const endings = fc.constantFrom('\r\n\r\n', '\0\r\n\r\n', 'x\n\n');
    const property = fc.property(places, units, endings, (place, unit, ending) => {
      const text = place + unit.repeat(LENGTH / unit.length) + ending;
      expect(microsecondsPerByte(text, readSize)).toBeLessThan(MICROSECONDS_PER_BYTE);
    });
    fc.assert(property, { ...seeded, numRuns, endOnFailure: true });
  });

  it('holds a few bytes for each byte of headers that come one byte at a time', async () => {
    const parsers = Array.from({ length: 8 }, () => new ResponseParser(() => {}));
    const byte = Buffer.from('a');
    const before = await retainedBytes();
    for (const parser of parsers) {
      parser.expect('GET');
      parser.read(Buffer.from(`${OK}A: `));
      for (let count = 0; count < LENGTH; count++) parser.read(byte);
    }
    expect((await retainedBytes()) - before).toBeLessThan(4 * LENGTH * parsers.length);
  });
});
