import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { seeded } from '#test/observe';
import { serveValue } from '../test/serve.ts';

const start = (value, options?) => serveValue(hosts[0], value, options);
const ask = async (value, path, accept?, options?) =>
  (await (await start(value, options)).get(accept, path)).text;

describe('?pretty', () => {
  it('indents JSON and XML', async () => {
    expect(await ask({ a: [1] }, '/?pretty')).toBe('{\n  "a": [\n    1\n  ]\n}\n');
    expect(await ask({ a: { b: 1 } }, '/?pretty=1', 'text/xml', { xmlRoot: 'r' })).toContain(
      '<r>\n  <a>\n    <b>1</b>\n  </a>\n</r>\n',
    );
  });

  it('can be declined and turned off', async () => {
    expect(await ask([1], '/?pretty=False')).toBe('[1]');
    expect(await ask([1], '/?pretty', undefined, { pretty: false })).toBe('[1]');
  });
});

describe('?fields', () => {
  const person = {
    id: 1,
    address: { city: 'Oslo', zip: '1' },
    pets: [{ name: 'a', age: 2 }],
    boss: null,
  };

  it.each([
    ['id,address.city', { id: 1, address: { city: 'Oslo' } }],
    ['pets.name,+boss.name&fields=missing', { pets: [{ name: 'a' }], boss: null }],
    ['address.city,address,address.zip', { address: person.address }],
    ['__proto__.x,constructor.name,toString,pets.length', { pets: [{}] }],
    ['', person],
  ])('=%s', async (fields, expected) => {
    expect(JSON.parse(await ask([person], `/?fields=${fields}`))).toEqual([expected]);
    expect({}.x).toBeUndefined();
  });

  it('reveals nothing that toJSON hides, in any format', async () => {
    const account = { id: 1, password: 'secret', toJSON: () => ({ id: 1 }) };
    expect(await ask(account, '/?fields=id,password')).toBe('{"id":1}');
    expect(await ask(account, '/', 'text/xml')).toContain('<response><id>1</id></response>');
  });

  it('keeps a member named __proto__ as data', async () => {
    const text = '{"__proto__":{"a":1}}';
    expect(await ask(JSON.parse(text), '/?fields=__proto__.a')).toBe(text);
  });

  it('has a limit, and can be turned off', async () => {
    expect(await ask(person, `/?fields=${'a,'.repeat(257)}`)).toContain('more than 256 fields');
    expect(await ask({ a: 1 }, '/?fields=b', undefined, { fields: false })).toBe('{"a":1}');
  });
});

describe('JSONP', () => {
  const value = { text: '\u2028\u2029</script>' };

  it('calls the function with the value or the stream', async () => {
    async function* items() {
      yield value;
    }
    for (const sent of [[value], items]) {
      const app = await start(sent, { jsonp: true });
      const { headers, text } = await app.get('text/html', '/?callback=app.$show');
      expect(headers['content-type']).toBe('text/javascript; charset=utf-8');
      expect(text).not.toMatch(/[\u2028\u2029<]/);
      expect(runInNewContext(text, { app: { $show: JSON.stringify } })).toBe(
        JSON.stringify([value]),
      );
    }
  });

  it.each(['alert(1)//', 'a%0A', '1a', 'a..b', '', 'a'.repeat(129)])(
    'refuses "%s"',
    async (name) => {
      const app = await start(value, { jsonp: true });
      expect((await app.get(undefined, `/?callback=${name}`)).status).toBe(400);
    },
  );

  it('is off by default', async () => {
    expect(await ask(1, '/?callback=show')).toBe('1');
  });
});

describe('XML', () => {
  it('writes lists, null, dates, odd names and control characters', async () => {
    const value = { tag: ['a', ['b']], none: null, at: new Date(0), '1 <': '<&\r\0\ud800😀' };
    expect((await ask(value, '/', 'text/xml')).split('\n')[1]).toBe(
      '<response><tag>a</tag><tag><item>b</item></tag>' +
        '<none xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>' +
        '<at>1970-01-01T00:00:00.000Z</at>' +
        '<_x0031__x0020__x003C_>&lt;&amp;&#13;\ufffd\ufffd😀</_x0031__x0020__x003C_></response>',
    );
  });

  it('is well-formed for any value', async () => {
    let current;
    const app = await start(() => current);
    const values = fc.oneof(
      fc.jsonValue({ stringUnit: 'binary' }),
      fc.jsonValue({ stringUnit: 'binary-ascii' }),
    );
    const parses = async (value) => {
      current = value;
      const { text } = await app.get('text/xml', '/?pretty');
      expect(() => new SaxesParser({ xmlns: true }).write(text).close()).not.toThrow();
    };
    await fc.assert(fc.asyncProperty(values, parses), seeded);
  });
});

it('lets no line break forge a server-sent event', async () => {
  const event = (data) => ({ name: 'a\nid: 9', id: '1\r\rdata: x', data });
  expect(
    await ask(['one\r\n\nevent: x\r two', { a: '\n' }], '/', 'text/event-stream', { event }),
  ).toBe(
    'event: a id: 9\nid: 1  data: x\ndata: one\ndata: \ndata: event: x\ndata:  two\n\n' +
      'event: a id: 9\nid: 1  data: x\ndata: {"a":"\\n"}\n\n',
  );
});
