import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { rebuildBody } from './rebuild-body.ts';

const FORM = 'application/x-www-form-urlencoded';

const rebuild = (type, parsed, headers = {}) =>
  rebuildBody({ readableDidRead: true, headers: { 'content-type': type, ...headers }, ...parsed });

describe('rebuildBody', () => {
  it.each([
    ['application/json', { a: [1.5, null, 1e300] }, '{"a":[1.5,null,1e+300]}'],
    ['Application/Problem+JSON; charset=UTF-8', null, 'null'],
    ['application/json', 'text', '"text"'],
    ['application/json', '{ "left": "unparsed" }', '{ "left": "unparsed" }'],
    ['text/plain', 'é', 'é'],
    [FORM, { a: ['1', '2'], b: '' }, 'a=1&a=2&b='],
    [FORM, { a: [{ b: '1' }], c: ['2'] }, 'a%5B0%5D%5Bb%5D=1&c%5B0%5D=2'],
  ])('serialises %s %j', (contentType, body, text) => {
    expect(rebuild(contentType, { body })).toEqual({ bytes: Buffer.from(text), contentType });
  });

  it('keeps the text of any form', () => {
    const text = fc.string({ unit: 'grapheme' });
    const property = fc.property(fc.dictionary(text, text, { minKeys: 1 }), (body) => {
      const { bytes } = rebuild(FORM, { body });
      expect([...new URLSearchParams(String(bytes))]).toEqual(Object.entries(body));
    });
    fc.assert(property, seeded);
  });

  it('prefers the very bytes', () => {
    const rawBody = Buffer.from('{ "id": 9007199254740993 }');
    expect(rebuild('application/json', { rawBody, body: JSON.parse(rawBody) }).bytes).toBe(rawBody);
  });

  it.each([
    ['application/json', '{ "a": 1.0, "role": "admin" }', { a: 1, role: 'admin' }, '{"a":1}'],
    ['application/json', '{ "role": "admin" }', { role: 'admin' }, '{}'],
    [FORM, 'role=admin&a[]=x%20y', { role: 'admin', a: ['x y'] }, 'a%5B0%5D=x+y'],
    [FORM, 'role=admin', { role: 'admin' }, ''],
  ])('keeps the bytes of %s %s until the body is changed', (type, raw, body, changed) => {
    const rawBody = Buffer.from(raw);
    expect(rebuild(type, { rawBody, body }).bytes).toBe(rawBody);
    delete body.role;
    expect(String(rebuild(type, { rawBody, body }).bytes)).toBe(changed);
  });

  it('sends changed text, and keeps the bytes of unchanged text in any charset', () => {
    const [type, rawBody] = ['text/plain; charset=latin1', Buffer.from('é', 'latin1')];
    expect(rebuild(type, { rawBody, body: 'é' }).bytes).toBe(rawBody);
    expect(String(rebuild(type, { rawBody, body: 'è' }).bytes)).toBe('è');
  });

  it("does not take Express 4's placeholder for a change", () => {
    const rawBody = Buffer.from('{"a":1}');
    expect(rebuild('application/json', { rawBody, body: {}, param() {} }).bytes).toBe(rawBody);
  });

  it('corrects the charset of text that is now UTF-8', () => {
    const { contentType } = rebuild('text/plain; Charset="latin1"; a=b', { body: 'é' });
    expect(contentType).toBe('text/plain; Charset=utf-8; a=b');
  });

  it('gives no bytes for a body that had none', () => {
    expect(rebuild('application/json', { body: {}, readableDidRead: false }).bytes).toHaveLength(0);
  });

  it.each([
    ['multipart', 'multipart/form-data; boundary=x', { a: '1' }],
    ['parsed XML', 'application/xml', { a: '1' }],
    ['nothing', 'application/json', undefined],
    ["Express 4's placeholder", FORM, {}],
    ['a BigInt', 'application/json', { a: 1n }],
    ['a rounded identifier', 'application/json', JSON.parse('{"id":9007199254740993}')],
    ['a number out of range', 'application/json', JSON.parse('[-1e999]')],
  ])('cannot rebuild from %s', (_name, type, body) => {
    expect(rebuild(type, { body })).toBeUndefined();
  });

  it('does not pass compressed bytes off as plain', () => {
    const body = gzipSync('text');
    const headers = { 'content-encoding': 'gzip', 'content-length': String(body.length) };
    expect(rebuild('text/plain', { body }, headers)).toBeUndefined();
    expect(rebuild('text/plain', { body }, { 'content-encoding': 'gzip' })).toBeUndefined();
    expect(String(rebuild('text/plain', { body: Buffer.from('text') }, headers).bytes)).toBe(
      'text',
    );
  });
});
