import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { hosts, hostsOfKind } from '#test/hosts';
import { seeded } from '#test/observe';
import { anything, FORM, JSON_TYPE, MULTIPART, multipart, serveEcho, XML } from '../test/echo.ts';
import { bind } from './index.ts';

const queryOf = async (query, search, options = {}) => {
  const answer = await (await serveEcho({ query, ...options })).get(`/?${search}`);
  return answer.query ?? answer;
};

describe.each(hosts)('on $name', (host) => {
  it.each([
    ['{"name":"Ada"}', 'application/json'],
    [' [{"sum": "a=b&c"}]\n', 'application/json'],
    ['<user><name>Ada</name></user>', 'application/xml'],
  ])('names Content-Type when %j is labeled as a form', async (body, type) => {
    const app = await serveEcho({ body: z.object({ name: z.string().optional() }) }, host);
    expect(await app.post(FORM, body)).toMatchObject({
      status: 400,
      detail: expect.stringContaining(`send Content-Type: ${type}`),
    });
  });

  it('reads brackets in a query, a form and multipart', async () => {
    const schema = z.object({
      ids: z.array(z.string()).optional(),
      a: z.object({ b: z.string() }).optional(),
    });
    const app = await serveEcho({ query: schema, body: schema }, host);
    const value = { ids: ['1', '2'], a: { b: '3' } };
    const text = 'ids[0]=1&ids%5B1%5D=2&a[b]=3';
    const parts = multipart(['name="ids[1]"', '2'], ['name="ids[0]"', '1'], ['name="a[b]"', '3']);
    expect(await app.post(FORM, text, {}, `/?${text}`)).toMatchObject({
      query: value,
      body: value,
    });
    expect((await app.post(MULTIPART, parts)).body).toEqual(value);
  });

  it('ignores an undecodable parameter that the schema does not read', async () => {
    const app = await serveEcho({ query: z.object({ page: z.string() }) }, host);
    expect((await app.get('/?page=2&utm_term=caf%E9&caf%E9=1')).query).toEqual({ page: '2' });
    expect((await app.get('/?page=caf%E9')).detail).toContain('"page" is not valid utf-8');
  });
});

describe.each(hostsOfKind('express'))('behind the form parser of $name', (host) => {
  it.each([true, false])('reads brackets and notices JSON (extended: %s)', async (extended) => {
    const body = z.object({ a: z.object({ b: z.array(z.string()) }).optional() });
    const app = await serveEcho({ body }, host, [host.express.urlencoded({ extended })]);
    expect((await app.post(FORM, 'a[b][]=1')).body).toEqual({ a: { b: ['1'] } });
    expect((await app.post(FORM, '{"a":{"b":["1"]}}')).detail).toContain('Content-Type');
  });
});

describe.each(Object.entries({ zod: z, valibot: v }))('with %s', (_name, s) => {
  const text = s.string();
  const texts = s.array(text);
  const maybe = s.optional;

  it.each([
    ['a[b]=1', s.object({ 'a[b]': text }), { 'a[b]': '1' }],
    ['a[b]=1', s.object({ 'a[b]': maybe(texts) }), { 'a[b]': ['1'] }],
    ['a[b]=1', s.record(text, text), { 'a[b]': '1' }],
    ['a[b]=1', s.record(text, s.object({ b: text })), { a: { b: '1' } }],
    ['a[b]=1', s.looseObject({ a: maybe(s.object({ b: text })) }), { a: { b: '1' } }],
    ['a[b]=1', s.unknown(), { a: { b: '1' } }],
    ['a[b]=1&c[0]=2', s.strictObject({ 'a[b]': text, c: texts }), { 'a[b]': '1', c: ['2'] }],
    [
      'a[b]=1&a[c]=2',
      s.object({ 'a[b]': text, a: s.object({ c: text }) }),
      { 'a[b]': '1', a: { c: '2' } },
    ],
    ['a[b]=1', s.object({ a: s.object({ b: texts }) }), { a: { b: ['1'] } }],
    ['a[7]=y&a[2]=x', s.object({ a: texts }), { a: ['x', 'y'] }],
    ['a[4000000000]=x', s.object({ a: texts }), { a: ['x'] }],
    ['a[2024]=x', s.object({ a: s.record(text, text) }), { a: { 2024: 'x' } }],
    [
      'a[][b]=1&a[][c]=2&a[][b]=3',
      s.object({ a: s.unknown() }),
      { a: [{ b: '1', c: '2' }, { b: '3' }] },
    ],
    [
      'a[b=1&a]b[c]=2&[a]=3&a[b]c[d]=4',
      s.unknown(),
      { 'a[b': '1', 'a]b[c]': '2', '[a]': '3', 'a[b]c[d]': '4' },
    ],
    [`a=1&x=1&x[y]=2&z${'[z]'.repeat(50)}=3&u[v]=%E9`, s.object({ a: text }), { a: '1' }],
  ])('reads ?%s (%#)', async (search, schema, expected) => {
    expect(await queryOf(schema, search)).toEqual(expected);
  });

  it.each([
    ['a[0][b]=1', s.object({ a: maybe(texts) }), 400, 'query.a.0'],
    ['a[0][b]=1', s.looseObject({ a: maybe(texts) }), 400, 'query.a.0'],
    ['a=1&a[b]=2', s.object({ a: s.unknown() }), 400, '"a[b]" conflicts'],
    ['a[b][c]=1&a[b]=2', s.object({ a: s.unknown() }), 400, '"a[b]" conflicts'],
    ['a[__proto__][x]=1', s.object({ a: s.unknown() }), 400, '"__proto__"'],
    ['__proto__[x]=1', s.unknown(), 400, '"__proto__"'],
    ['constructor[prototype][x]=1', s.unknown(), 400, '"constructor.prototype"'],
    ['a[b][c][d]=1', s.object({ a: s.unknown() }), 413, 'query nests deeper than 3'],
    ['a[b][c]=1&d[e][f]=1', s.unknown(), 413, 'query has more than 5 keys'],
    ['a[b]=%E9', s.object({ a: maybe(s.object({ b: text })) }), 400, '"a[b]" is not valid utf-8'],
    ['a=1&a=%E9', s.object({ a: maybe(texts) }), 400, '"a" is not valid utf-8'],
    ['a=%E9', s.record(text, s.unknown()), 400, '"a" is not valid utf-8'],
    ['a=%E9', s.looseObject({}), 400, '"a" is not valid utf-8'],
  ])('refuses ?%s (%#)', async (search, schema, status, cause) => {
    expect(await queryOf(schema, search, { maxDepth: 3, maxKeys: 5 })).toMatchObject({
      status,
      detail: expect.stringContaining(cause),
    });
  });

  it('finds a list inside a union', async () => {
    const filter = s.union([s.object({ name: text, tag: texts }), s.object({ id: text })]);
    const expected = { name: 'x', tag: ['a'] };
    expect(await queryOf(filter, 'name=x&tag=a')).toEqual(expected);
    expect(await queryOf(s.object({ filter }), 'filter[name]=x&filter[tag]=a')).toEqual({
      filter: expected,
    });
    expect(await queryOf(s.object({ tag: s.union([texts, s.literal('all')]) }), 'tag=a')).toEqual({
      tag: ['a'],
    });
    expect((await queryOf(filter, 'tag=a')).status).toBe(400);
  });

  const items = s.object({ item: s.array(s.object({ id: text })) });
  const bodyOf = async (body, xml) => (await serveEcho({ body })).post(XML, xml);

  it.each([
    ['<items/>', items, { item: [] }],
    ['<o><items/></o>', s.object({ items }), { items: { item: [] } }],
    ['<o><items>\n </items></o>', s.object({ items }), { items: { item: [] } }],
    ['<o><items count="0"/></o>', s.object({ items }), { items: { item: [] } }],
    ['<o><item/></o>', items, { item: [] }],
    [
      '<o><p><items/></p></o>',
      s.object({ p: s.array(s.object({ items })) }),
      { p: [{ items: { item: [] } }] },
    ],
    ['<o><a/></o>', s.object({ a: s.object({ b: maybe(texts) }) }), { a: {} }],
    ['<o><tag/></o>', s.object({ tag: texts }), { tag: [''] }],
  ])('reads the empty XML %j (%#)', async (xml, schema, expected) => {
    expect((await bodyOf(schema, xml)).body).toEqual(expected);
  });

  it.each([
    ['<items><itme id="1"/></items>', items, 'item'],
    ['<o/>', s.object({ name: text }), 'name'],
    ['<o/>', s.object({ a: s.object({ b: maybe(text) }) }), 'a'],
    ['<o><a/></o>', s.object({ a: s.object({ b: text }) }), 'a.b'],
  ])('makes up nothing for %j (%#)', async (xml, schema, field) => {
    expect((await bodyOf(schema, xml)).errors).toMatchObject([{ field }]);
  });
});

it('reads a[0] as the key of a record', async () => {
  const query = z.object({ a: z.record(z.string(), z.string()) });
  expect(await queryOf(query, 'a[0]=x')).toEqual({ a: { 0: 'x' } });
  expect((await queryOf(query, 'a=x&a=y')).status).toBe(400);
});

it('reads brackets behind a preprocessor that copies every field', async () => {
  const query = z.preprocess(
    (fields) => ({ ...fields }),
    z.object({ a: z.array(z.string()).optional() }),
  );
  expect(await queryOf(query, 'a[0]=x')).toEqual({ a: ['x'] });
});

it('does not let coercion make a value of an empty element', async () => {
  const body = z.object({
    count: z.coerce.number(),
    agreed: z.coerce.boolean().pipe(z.literal(true)),
  });
  const app = await serveEcho({ body });
  for (const xml of ['<o/>', '<o><agreed/></o>']) {
    expect((await app.post(XML, xml)).errors).toMatchObject([
      { field: 'count' },
      { field: 'agreed' },
    ]);
  }
});

it('reads back any value that is written with brackets', async () => {
  const app = await serveEcho({ body: anything });
  const objectOf = (value) =>
    fc.dictionary(fc.stringMatching(/^[a-cé ]{1,2}$/), value, { minKeys: 1, maxKeys: 3 });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string(),
      fc.array(tie('value'), { minLength: 1, maxLength: 3 }),
      objectOf(tie('value')),
    ),
  }));
  const pairsOf = ([name, member]) =>
    typeof member === 'string'
      ? [[name, member]]
      : Object.entries(member).flatMap(([key, item]) => pairsOf([`${name}[${key}]`, item]));
  const readsBack = async (form) => {
    const body = new URLSearchParams(Object.entries(form).flatMap(pairsOf).reverse());
    expect((await app.post(FORM, String(body))).body).toEqual(form);
  };
  await fc.assert(fc.asyncProperty(objectOf(value), readsBack), { ...seeded, numRuns: 100 });
});

describe('defaultCharset', () => {
  const latin1 = (text) => Buffer.from(text, 'latin1');
  const start = () =>
    serveEcho({
      query: anything,
      body: anything,
      defaultCharset: 'Windows-1252',
      decoders: { 'text/plain': (_bytes, { text }) => ({ é: text() }) },
    });

  it.each([
    [FORM, '%E9=%80'],
    [FORM, '%C3%A9=%E2%82%AC'],
    [`${FORM}; charset=iso-8859-15`, '%E9=%A4'],
    [MULTIPART, latin1(multipart(['name="é"', '\x80']))],
    [JSON_TYPE, latin1('{"é":"\x80"}')],
    [JSON_TYPE, '{"é":"€"}'],
    [XML, latin1('<a é="\x80"/>')],
    ['text/plain', latin1('\x80')],
  ])('reads %s (%#)', async (type, body) => {
    expect((await (await start()).post(type, body)).body).toEqual({ é: '€' });
  });

  it('is chosen for a whole query, not for each field', async () => {
    expect((await (await start()).get('/?a=%80&b=%C3%A9')).query).toEqual({ a: '€', b: 'Ã©' });
  });

  it('does not overrule a label', async () => {
    expect((await (await start()).post(`${FORM}; charset=utf-8`, 'a=%80')).status).toBe(400);
  });

  it('must be a charset', () => {
    expect(() => bind({ body: anything, defaultCharset: 'klingon' })).toThrow('must be a charset');
  });
});

it('takes a Blob of another realm for one value', async () => {
  const blob = runInNewContext(`({ [Symbol.toStringTag]: 'Blob', inner: { deep: {} } })`);
  const decoders = { 'image/png': () => ({ blob }) };
  const app = await serveEcho({ body: anything, maxDepth: 1, decoders });
  expect((await app.post('image/png', 'x')).status).toBe(200);
});
