import http from 'node:http';
import { chain } from '@servehttp/mount';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { costOf } from '#test/cost';
import { serve } from '#test/hosts';
import { rawExchange } from '#test/net';
import { seeded } from '#test/observe';
import {
  anything,
  FORM,
  JSON_TYPE,
  MULTIPART,
  multipart,
  serveEcho,
  withJsonCalls,
  XML,
} from '../test/echo.ts';
import { bind } from './index.ts';

/** Many times what linear work takes, and far below one quadratic pass at these lengths. */
async function expectLinear(length, run) {
  const { result, cpu, heap } = await costOf(run);
  expect(cpu).toBeLessThan(1000 + length * 0.005);
  expect(heap).toBeLessThan(40e6 + length * 100);
  return result;
}

const post = (app, type, body, headers = {}) =>
  expectLinear(type.length + body.length, () => app.post(type, body, headers));

it('reads 3,000 attributes in a namespace of 300,000 characters', async () => {
  const attributes = Array.from({ length: 3000 }, (_, index) => `p:a${index}=""`).join(' ');
  const body = `<a xmlns:p="${'u'.repeat(300_000)}" ${attributes}/>`;
  const answer = await post(await serveEcho({ body: anything }), XML, body);
  expect(Object.keys(answer.body)).toHaveLength(3000);
});

it.each([
  `name="a"; note=x${' '.repeat(70_000)}x`,
  `name="a"\r\nContent-Type: text/plain; note=x${' '.repeat(70_000)}x`,
])("reads 70,000 spaces in a part's header (%#)", async (head) => {
  const answer = await post(await serveEcho({ body: anything }), MULTIPART, multipart([head, '1']));
  expect(answer.body).toEqual({ a: '1' });
});

describe('JSON over the limits', () => {
  it.each([
    ['ERR_BIND_TOO_DEEP', '['.repeat(500_000) + ']'.repeat(500_000)],
    ['ERR_BIND_TOO_MANY_KEYS', `[${'0,'.repeat(400_000)}0]`],
    ['ERR_BIND_TOO_MANY_KEYS', `[${'[[[[[[[[]]]]]]]],'.repeat(9000)}0]`],
  ])('fails with %s before it is parsed (%#)', async (code, body) => {
    const app = await serveEcho({ body: anything });
    const parse = vi.spyOn(JSON, 'parse');
    onTestFinished(() => parse.mockRestore());
    expect((await post(app, JSON_TYPE, body)).code).toBe(code);
    expect(parse.mock.calls.some(([text]) => text === body)).toBe(false);
  });

  it('is exactly the JSON whose value is over them', async () => {
    const app = await serveEcho({ body: anything, maxDepth: 2, maxKeys: 4 });
    const text = fc.string({ unit: fc.constantFrom(...'a"\\[]{},') });
    const values = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        text,
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(text, tie('value'), { maxKeys: 3 }),
      ),
    })).value;
    const isNested = (value) => typeof value === 'object';
    const depthOf = (value) =>
      isNested(value) ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
    const keysOf = (value) =>
      isNested(value) ? Object.values(value).reduce((sum, item) => sum + 1 + keysOf(item), 0) : 0;
    const agrees = async (value) => {
      const { status } = await app.post(JSON_TYPE, JSON.stringify(value));
      expect(status).toBe(depthOf(value) > 2 || keysOf(value) > 4 ? 413 : 200);
    };
    await fc.assert(fc.asyncProperty(values, agrees), { ...seeded, numRuns: 150 });
  });
});

const schema = z.object({ a: z.array(z.object({ b: z.array(z.string()) })) });

describe.each([
  [JSON_TYPE, '{"a":[{"b":["é\\n",1.5]}]}', ['\\"', '\\\\', '[', '{"a":', '"",', '0']],
  [FORM, 'a[0][b]=%C3%A9&c[]=1&d', ['%', '%E9', '+', '&', '=', '[', ']', '[]', '[a]', '&a=%E9']],
  [
    XML,
    '<?xml version="1.0"?><!DOCTYPE r [ ]><r xmlns:p="u"><!-- c --><a p:b="1">t<![CDATA[d]]></a></r>',
    ['&amp;', '<a>', '<a/>', ']', '-', '?', ':', '<!---->', '<?p?>'],
  ],
  [
    MULTIPART,
    multipart([`name="a"; filename*=utf-8''f\r\nContent-Type: text/plain; charset=utf-8`, 'x']),
    ['\r\n', '\r\n ', '\r\n--', '\r\n--B', '-', ';', '\\', "'", '%22', '='],
  ],
])('%s', (type, sample, units) => {
  it('costs linear time and memory with a long run anywhere', async () => {
    const app = await serveEcho({ body: schema });
    const isLinear = async (at, unit, length) => {
      const body = sample.slice(0, at) + unit.repeat(length / unit.length) + sample.slice(at);
      const answer = await post(app, type, body);
      expect([200, 400, 413, 415]).toContain(answer.status);
      expect(answer.detail?.length ?? 0).toBeLessThan(100_000);
    };
    const unit = fc.constantFrom(' ', '\t', '\r', '\n', '"', 'a', ...units);
    // The multipart splitter cuts a part's headers at 80 kB.
    const length = fc.constantFrom(75_000, 200_000);
    const property = fc.asyncProperty(fc.noBias(fc.nat(sample.length)), unit, length, isLinear);
    await fc.assert(property, {
      ...seeded,
      numRuns: 25,
      endOnFailure: true,
    });
  });

  it('costs linear time and memory in one-byte chunks', async () => {
    const { port } = await serveEcho({ body: schema });
    const bytes = Buffer.from(sample + '\n'.repeat(20_000)).toString('latin1');
    const head = `PUT / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: ${type}`;
    const chunks = bytes.replace(/./gs, '1\r\n$&\r\n');
    const request = `${head}\r\nTransfer-Encoding: chunked\r\n\r\n${chunks}0\r\n\r\n`;
    const answer = await expectLinear(request.length, () =>
      rawExchange(port, Buffer.from(request, 'latin1')),
    );
    expect(answer).toMatch(/200 OK|ERR_BIND_INVALID/);
  });
});

it.each([' ', ';', '"', '+', '=', 'a'])('reads long runs of %j in a header', async (unit) => {
  const listener = chain(
    bind({ body: anything }),
    (_req, res) => res.end('{}'),
    (error, _req, res, _next) => res.writeHead(error.status).end('{}'),
  );
  const app = withJsonCalls(await serve(http.createServer({ maxHeaderSize: 1e6 }, listener)));
  const run = `x${unit.repeat(150_000)}x`;
  for (const type of [
    `a/${run}`,
    `${JSON_TYPE};${run}`,
    `${JSON_TYPE}; charset=${run}`,
    `multipart/form-data; boundary=${run}`,
  ]) {
    expect([200, 400, 415]).toContain((await post(app, type, '1')).status);
  }
  expect((await post(app, JSON_TYPE, '1', { 'content-encoding': run })).status).toBe(415);
});
