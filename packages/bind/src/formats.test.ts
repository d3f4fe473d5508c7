import zlib from 'node:zlib';
import { decode, encode } from '@msgpack/msgpack';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { seeded } from '#test/observe';
import { anything, FORM, JSON_TYPE, MULTIPART, multipart, serveEcho, XML } from '../test/echo.ts';

const clean = { name: 'Zoë €' };
const samples = {
  [JSON_TYPE]: '{"name":"Zoë €"}',
  [FORM]: 'name=Zoë+€',
  [XML]: '<?xml version="1.0"?><a><name>Zoë €</name></a>',
  [MULTIPART]: multipart(['name="name"', 'Zoë €']),
};
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const start = (options = {}) => serveEcho({ body: anything, ...options });

describe.each(Object.entries(samples))('%s', (type, text) => {
  const coded = (coding, bytes) => [coding, type, bytes, { 'content-encoding': coding }];
  const wide = [
    ['UTF-16LE with a mark', `${type}; charset=utf-8`, utf16(`\ufeff${text}`)],
    ['UTF-16BE with a mark', type, utf16(`\ufeff${text}`).swap16()],
    ['bare UTF-16LE', type, utf16(text)],
    ['UTF-16BE labelled UTF-16', `${type}; charset=UTF-16`, utf16(text).swap16()],
  ];

  it.each([
    ['an upper-case type', `${type.toUpperCase()} ; Charset="UTF-8"`, text],
    ['a byte-order mark', type, `\ufeff${text}`],
    ['a last line break', type, `${text}\r\n`],
    ['blank last lines', type, `${text}\n\n  \n`],
    ['windows-1252', `${type}; charset=windows-1252`, windows1252(text)],
    ['single bytes', type, [...Buffer.from(text)].map((byte) => Buffer.of(byte))],
    ...(type === MULTIPART ? [] : wide),
    coded('GZIP', zlib.gzipSync(text)),
    coded('x-gzip', zlib.gzipSync(text)),
    coded('deflate', zlib.deflateSync(text)),
    coded('deflate', zlib.deflateRawSync(text)),
    coded('br', zlib.brotliCompressSync(text)),
    coded('gzip, br', zlib.brotliCompressSync(zlib.gzipSync(text))),
    coded('identity', text),
    ...(zlib.zstdCompressSync ? [coded('zstd', zlib.zstdCompressSync(text))] : []),
  ])('reads %s as clean input', async (_name, sentType, body, headers = {}) => {
    expect((await (await start()).post(sentType, body, headers)).body).toEqual(clean);
  });

  it('does not guess a charset', async () => {
    expect(await (await start()).post(type, windows1252(text))).toMatchObject({
      status: 400,
      detail: expect.stringContaining('is not valid utf-8'),
    });
  });

  it('answers 200 or 4xx for any damage', async () => {
    const app = await start();
    const edits = fc.array(
      fc.tuple(
        fc.nat(text.length),
        fc.nat(6),
        fc.constantFrom('', '\r\n', '--B', '"', '<', '%', '\0', '--B--', '\r\n\r\n'),
      ),
      { maxLength: 4 },
    );
    const survives = async (changes) => {
      const body = changes.reduce(
        (so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut),
        text,
      );
      expect([200, 400, 415]).toContain((await app.post(type, body)).status);
    };
    await fc.assert(fc.asyncProperty(edits, survives), seeded);
  });
});

it.each([
  ['application/merge-patch+json', samples[JSON_TYPE]],
  ['text/json', samples[JSON_TYPE]],
  ['text/xml', samples[XML]],
  ['application/atom+xml', samples[XML]],
  [XML, windows1252('<?xml version="1.0" encoding="Windows-1252"?><a name="Zoë €"/>')],
  [XML, '\n<?xml version="1.0" encoding="utf-16"?><a name="Zoë €"/>'],
  [XML, '<!DOCTYPE a><p:a xmlns:p="urn:p"><!-- c --><p:name>Zo&#xEB;<![CDATA[ €]]></p:name></p:a>'],
  [MULTIPART, samples[MULTIPART].replace(/--B(--)?/g, '$& \t')],
  ['multipart/form-data; boundary="(a+$&"', samples[MULTIPART].replaceAll('--B', '--(a+$$&')],
  [`${FORM}; charset=iso-8859-15`, 'name=Zo%EB+%a4'],
  [
    MULTIPART,
    windows1252(multipart(['name=name\r\ncontent-type: text/plain; charset=cp1252', 'Zoë €'])),
  ],
])('reads %s (%#)', async (type, body) => {
  expect((await (await start()).post(type, body)).body).toEqual(clean);
});

it('reads what URLSearchParams and FormData write', async () => {
  const app = await start();
  const text = fc.string({ unit: fc.constantFrom(...'aé😀&=+%"; -') });
  const readsBack = async (pairs) => {
    const data = new FormData();
    for (const [name, value] of pairs) data.append(name, value);
    const expected = {};
    for (const [name, value] of pairs) {
      expected[name] = name in expected ? [expected[name], value].flat() : value;
    }
    for (const body of [data, new URLSearchParams(pairs)]) {
      const response = await fetch(app.url, { method: 'POST', body });
      expect((await response.json()).body).toEqual(expected);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.tuple(text, text)), readsBack), {
    ...seeded,
    numRuns: 100,
  });
});

it('maps attributes, text, repeats and xsi:nil', async () => {
  const body = `<order id="7" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
    <price currency="EUR">9</price> <tag>a</tag> <tag/> <note i:nil="true"/> <toString>b</toString>
  </order>`;
  expect((await (await start()).post(XML, body)).body).toEqual({
    id: '7',
    price: { currency: 'EUR', '#text': '9' },
    tag: ['a', ''],
    note: null,
    toString: 'b',
  });
});

it('hands over a file as a File, and leaves out an empty file input', async () => {
  const photo = z
    .file()
    .transform(async (file) => [file.name, file.type, (await file.text()).length]);
  const app = await start({ body: z.strictObject({ photo }) });
  const body = multipart(
    ['name="photo"; filename="../é.png"\r\nContent-Type: image/png', 'x'.repeat(200_000)],
    ['name="other"; filename=""', ''],
  );
  expect((await app.post(MULTIPART, body)).body).toEqual({
    photo: ['é.png', 'image/png', 200_000],
  });
});

it.each([
  [String.raw`filename="C:\photos\a.png"`, 'a.png'],
  [String.raw`filename="C:\\photos\\\"a\".png"`, '"a".png'],
  [`filename="=?utf-8?B?w6krLnBuZw==?="; filename*=utf-8''%C3%A9+.png`, 'é+.png'],
])('reads the name of a file from %s', async (parameters, expected) => {
  const app = await start({ body: z.object({ photo: z.file().transform((file) => file.name) }) });
  const body = multipart([`name=photo; ${parameters}`, 'x']);
  expect((await app.post(MULTIPART, body)).body).toEqual({ photo: expected });
});

it('gives large parts whole, and never hangs on one that is cut short', async () => {
  const app = await start();
  const content = fc
    .tuple(fc.constantFrom(0, 1, 70_000), fc.constantFrom('', '\r', '\r\n', '\r\n-', '\r\n--', '-'))
    .map(([length, tail]) => 'x'.repeat(length) + tail);
  const readsBack = async (contents, cut) => {
    const body = multipart(...contents.map((text) => ['name="a[]"', text]));
    expect((await app.post(MULTIPART, body)).body).toEqual({ a: contents });
    expect((await app.post(MULTIPART, body.slice(0, -cut))).status).toBe(400);
  };
  const contents = fc.array(content, { minLength: 1, maxLength: 3 });
  await fc.assert(fc.asyncProperty(contents, fc.integer({ min: 3, max: 55 }), readsBack), {
    ...seeded,
    numRuns: 100,
  });
});

it('takes decoders by media type, and can refuse a built-in one', async () => {
  const app = await start({
    decoders: {
      'application/msgpack': (bytes) => decode(bytes),
      'Text/CSV': async (_bytes, { text }) => text().split(','),
      [XML]: false,
    },
  });
  const packed = Buffer.from(encode(clean));
  expect((await app.post('application/msgpack', packed)).body).toEqual(clean);
  expect((await app.post('text/csv; charset=latin1', windows1252('é,b'))).body).toEqual(['é', 'b']);
  expect((await app.post('application/msgpack', packed.subarray(0, 4))).code).toBe(
    'ERR_BIND_MALFORMED',
  );
  const refused = await app.post('text/xml', samples[XML]);
  expect(refused.status).toBe(415);
  expect(refused.answerHeaders.accept).toMatch(/form-data, application\/msgpack, text\/csv$/);
});
