import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { gateway, rawTarget } from '../../../test/fixtures.ts';

const OK = 'HTTP/1.1 200 OK\r\nX-A: a b\r\n';
const SIZED = 'Content-Length: 5\r\n\r\nhello';
const CHUNKED = 'Transfer-Encoding: chunked\r\n';
const CHUNKS = '\r\n5\r\nhello\r\n0\r\n\r\n';

describe.each(hosts)('an old server, on $name', (host) => {
  it.each([
    ['a blank line before the status line', `\r\n${OK}${SIZED}`],
    ['bare line feeds', `${OK}${SIZED}`.replaceAll('\r', '')],
    ['a folded header', `${OK.replace('a b', 'a\r\n  b')}${SIZED}`],
    ['spaces after a chunk size', `${OK}${CHUNKED}${CHUNKS.replace('5', '5   ')}`],
    ['chunked twice', `${OK}${CHUNKED}${CHUNKED}${CHUNKS}`],
    ['a length beside chunked', `${OK}Content-Length: 3\r\n${CHUNKED}${CHUNKS}`],
  ])('may send %s, but its connection is not reused', async (_name, text) => {
    const backend = await rawTarget((socket) => socket.write(text));
    const app = await gateway(host, [backend]);
    const expected = { status: 200, headers: { 'x-a': 'a b' }, text: 'hello' };
    expect(await app.request('/')).toMatchObject(expected);
    expect(await app.request('/')).toMatchObject(expected);
    expect(backend.sockets.opened).toBe(2);
  });

  it('gets 502 for conflicting lengths, with that cause', async () => {
    const backend = await rawTarget((socket) => socket.write(`${OK}Content-Length: 4\r\n${SIZED}`));
    const app = await gateway(host, [backend]);
    expect((await app.request('/')).status).toBe(502);
    expect(app.errors[0].cause.message).toMatch('conflicting Content-Length');
  });
});
