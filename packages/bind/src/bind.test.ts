import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';
import { anything, FORM, JSON_TYPE, MULTIPART, multipart, serveEcho, XML } from '../test/echo.ts';
import { bind } from './index.ts';

const numeric = v.pipe(v.unknown(), v.transform(Number), v.number());
const libraries = {
  zod: {
    query: z.object({ page: z.coerce.number().default(1), tag: z.array(z.string()).default([]) }),
    headers: z.object({ 'x-tenant': z.string().min(2).default('main') }),
    body: z.object({ name: z.string().min(2), sizes: z.array(z.coerce.number()) }),
  },
  valibot: {
    query: v.object({ page: v.optional(numeric, 1), tag: v.optional(v.array(v.string()), []) }),
    headers: v.object({ 'x-tenant': v.optional(v.pipe(v.string(), v.minLength(2)), 'main') }),
    body: v.object({ name: v.pipe(v.string(), v.minLength(2)), sizes: v.array(numeric) }),
  },
};

describe.each(hosts)('on $name', (host) => {
  describe.each(Object.entries(libraries))('with %s', (_library, schemas) => {
    it('gives the same values for every format, with defaults', async () => {
      const app = await serveEcho(schemas, host);
      for (const [type, body] of [
        [JSON_TYPE, '{"name":"Zoë","sizes":[4]}'],
        [FORM, 'name=Zo%C3%AB&sizes=4'],
        [MULTIPART, multipart(['name="name"', 'Zoë'], ['name="sizes"', '4'])],
        [XML, '<item><name>Zoë</name><sizes>4</sizes></item>'],
      ]) {
        expect(await app.post(type, body)).toMatchObject({
          query: { page: 1, tag: [] },
          headers: { 'x-tenant': 'main' },
          body: { name: 'Zoë', sizes: [4] },
        });
      }
    });

    it('lists every bad field of every part', async () => {
      const app = await serveEcho(schemas, host);
      const body = 'name=x&sizes=big';
      const answer = await app.post(FORM, body, { 'X-Tenant': 'x' }, '/?page=last&tag=a');
      expect(answer).toMatchObject({
        status: 400,
        code: 'ERR_BIND_INVALID',
        detail: 'Invalid query.page, headers.x-tenant, body.name, body.sizes.0',
      });
      expect(answer.errors).toHaveLength(4);
      expect(answer.errors[3]).toEqual({
        in: 'body',
        field: 'sizes.0',
        message: expect.any(String),
      });
    });

    it('makes lists of query keys', async () => {
      const app = await serveEcho({ query: schemas.query }, host);
      expect((await app.get('/?tag=a&tag=b+c&page=2')).query).toEqual({
        page: 2,
        tag: ['a', 'b c'],
      });
      expect((await app.get('/?tag=a')).query.tag).toEqual(['a']);
      expect((await app.get('/?tag%5B%5D=a')).query.tag).toEqual(['a']);
    });
  });

  it('shows the schema the same headers on either protocol', async () => {
    const { headers } = await (await serveEcho({ headers: anything }, host)).get('/', {
      host: 'a.test',
    });
    expect(headers.host).toBe('a.test');
    expect(Object.keys(headers).join()).not.toContain(':');
  });

  it('awaits an async schema, and answers 500 for one that throws', async () => {
    const isFree = async (name) => (name === 'boom' ? JSON.parse('') : name !== 'taken');
    const app = await serveEcho(
      { query: v.objectAsync({ name: v.pipeAsync(v.string(), v.checkAsync(isFree)) }) },
      host,
    );
    expect((await app.get('/?name=free')).query).toEqual({ name: 'free' });
    expect((await app.get('/?name=boom')).status).toBe(500);
    expect((await app.get('/?name=taken')).status).toBe(400);
  });

  it('gives the schema `undefined` for no body, and no fields for an empty form', async () => {
    const app = await serveEcho({ body: z.unknown().default('none') }, host);
    expect((await app.get('/')).body).toBe('none');
    expect((await app.post(JSON_TYPE, '')).body).toBe('none');
    expect((await app.post(JSON_TYPE, [])).body).toBe('none');
    expect((await app.post(FORM, '')).body).toEqual({});
  });
});

describe('a lone value', () => {
  it('becomes a list at several levels of XML', async () => {
    const body = z.object({ line: z.array(z.object({ tag: z.array(z.string()) })) });
    const answer = await (await serveEcho({ body })).post(XML, '<o><line><tag>a</tag></line></o>');
    expect(answer.body).toEqual({ line: [{ tag: ['a'] }] });
  });

  it('stays alone in JSON, which can tell the two apart', async () => {
    const app = await serveEcho({ body: z.object({ tag: z.array(z.string()) }) });
    expect((await app.post(JSON_TYPE, '{"tag":"a"}')).status).toBe(400);
  });

  it('keeps its own error where the schema wants no list', async () => {
    const name = z.preprocess((text) => text.trim(), z.string().min(3, 'Too short'));
    const app = await serveEcho({ query: z.object({ name }) });
    expect((await app.get('/?name=a')).errors).toMatchObject([{ message: 'Too short' }]);
  });

  it('does not pass as an empty object', async () => {
    const body = v.object({ address: v.object({ city: v.optional(v.string()) }) });
    const answer = await (await serveEcho({ body })).post(FORM, 'address=Oslo');
    expect(answer.errors).toMatchObject([{ field: 'address' }]);
  });
});

it('names ten fields in the message, and all in `errors`', async () => {
  const app = await serveEcho({ body: z.array(z.string()) });
  const answer = await app.post(JSON_TYPE, JSON.stringify(Array(25).fill(0)));
  expect(answer.detail).toMatch(/body\.9 and 15 more$/);
  expect(answer.errors).toHaveLength(25);
});

it('keeps the answer small for many faults under one long key', async () => {
  const app = await serveEcho({ body: z.record(z.string(), z.array(z.string())) });
  const body = { ['k'.repeat(500_000)]: Array(9000).fill(0) };
  const answer = await app.post(JSON_TYPE, JSON.stringify(body));
  expect(answer.detail).toMatch(/and 8990 more$/);
  expect(answer.errors).toHaveLength(1000);
  expect(answer.errors[7].field).toBe(`${'k'.repeat(100)}….7`);
});

it('blames the server when no router has set the parameters', async () => {
  const events = recordEvents('servehttp:recover:error');
  expect((await (await serveEcho({ params: anything })).get('/')).status).toBe(500);
  expect(events[0].error.code).toBe('ERR_BIND_NO_PARAMS');
});

it('has no values for a skipped request', () => {
  const input = bind({ query: anything, skip: () => true });
  const req = { httpVersion: '1.1' };
  input(req, {}, () => expect(() => input.of(req)).toThrow('was skipped'));
});

it.each([
  [undefined, 'a schema for params, query, headers or body'],
  [{ body: { name: z.string() } }, '"body" must be a Standard Schema'],
  [{ body: anything, maxBodySize: 'ten megs' }, '"maxBodySize" must be a size'],
  [{ body: anything, decoders: { csv: () => [] } }, '"decoders" must be'],
  [{ body: anything, limit: 1 }, 'unknown option "limit"'],
])('refuses bad options (%#)', (options, message) => {
  expect(() => bind(options)).toThrow(message);
});
