import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { accepting, decode, GZIP, sending, text } from '../../test/support.ts';
import { gzip } from '../index.ts';

const BODY = text(4000);
const holding = (tag, encoding = 'gzip') => accepting(encoding, { 'if-none-match': tag });

/** Fetches and revalidates, and gives the 200's tag once the 304 is found to agree with it. */
async function revalidated(app, encoding = 'gzip') {
  const full = await app.request('/', accepting(encoding));
  const { status, headers, text } = await app.request('/', holding(full.headers.etag, encoding));
  expect([status, text, headers['content-encoding']]).toEqual([304, '', undefined]);
  expect([headers.etag, headers.vary]).toEqual([full.headers.etag, full.headers.vary]);
  return headers.etag;
}

describe.each(hosts)('a 304 on $name', (host) => {
  const cases = [
    ['an encoded body', BODY, 'gzip', 'W/"a"'],
    ['a small body', 'small', 'gzip', '"a"'],
    ['a client that takes no encoding', BODY, 'identity', '"a"'],
  ];

  it.each(cases)('has the tag and Vary of its 200, for %s', async (_name, body, encoding, tag) => {
    const app = await host.serve([gzip()], (req, res) => {
      if (!req.headers['if-none-match']) return sending(body, { ETag: '"a"' })(req, res);
      res.writeHead(304, { ETag: '"a"' });
      res.end();
    });
    expect(await revalidated(app, encoding)).toBe(tag);
  });

  it('is sent for a handler that does not know its tag in the weakened form', async () => {
    const app = await host.serve([gzip()], sending(BODY, { ETag: '"a"' }));
    expect(await revalidated(app)).toBe('W/"a"');
    expect(decode(await app.request('/', holding('W/"b"')))).toBe(BODY);
    expect((await app.request('/', { ...holding('W/"a"'), method: 'PUT' })).status).toBe(200);
  });

  it('is not made of an error', async () => {
    const app = await host.serve([gzip()], sending(BODY, { ETag: '"a"' }, 404));
    expect((await app.request('/', holding('W/"a"'))).status).toBe(404);
  });
});

describe.each(hostsOfKind('express'))("the 304 of $name's res.send", (host) => {
  it.each([
    ['text', BODY, 'W/"a"'],
    ['text', 'small', '"a"'],
    ['png', BODY, '"a"'],
  ])('has the tag and Vary of its 200 (%s, case %#)', async (type, body, tag) => {
    const app = await host.serve([gzip()], {
      express: (app) => app.use((_req, res) => res.type(type).set('ETag', '"a"').send(body)),
    });
    expect(await revalidated(app)).toBe(tag);
    expect((await app.request('/', GZIP)).status).toBe(200);
  });
});
