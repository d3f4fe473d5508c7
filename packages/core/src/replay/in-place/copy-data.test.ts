import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { copyData } from './copy-data.ts';

it("copies the objects and arrays of another realm, as Jest's are", () => {
  const body = runInNewContext('({ items: [{ id: 1 }], sent: new Date(0) })');
  const copy = copyData(body);
  body.items[0].id = 2;
  expect(copy.items[0].id).toBe(1);
  expect(copy.sent).toBe(body.sent);
});

it('keeps a `__proto__` key as data, and survives cycles and deep nesting', () => {
  const body = JSON.parse('{"__proto__":{"isAdmin":true}}');
  body.self = body;
  body.deep = JSON.parse(`${'['.repeat(3000)}${']'.repeat(3000)}`);
  const copy = copyData(body);
  expect([copy.isAdmin, copy.self === copy, copy.deep === body.deep]).toEqual([
    undefined,
    true,
    false,
  ]);
});
