import { describe, expect, it, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { clientAddress, isTrustedPeer, parseOptions, readTrustProxy } from '../index.ts';

const trustOf = (trustProxy) => parseOptions('test', { trustProxy }, readTrustProxy);

/** Sent by 127.0.0.1, which had it from 10.0.0.2, and so on to the left. */
const FORWARDED = '203.0.113.9, 198.51.100.7, 10.0.0.2';

describe.each(hosts)('on $name', (host) => {
  async function ask(trustProxy, forwarded) {
    const trust = trustOf(trustProxy);
    const app = await host.serve([], (req, res) =>
      res.end(JSON.stringify([clientAddress(req, trust), isTrustedPeer(req, trust)])),
    );
    const headers = forwarded === undefined ? {} : { 'x-forwarded-for': forwarded };
    return JSON.parse((await app.request('/', { headers })).text);
  }

  it.each([
    [undefined, '127.0.0.1', false],
    [false, '127.0.0.1', false],
    [0, '127.0.0.1', false],
    [[], '127.0.0.1', false],
    ['10.0.0.0/8', '127.0.0.1', false],
    [1, '10.0.0.2', true],
    ['loopback', '10.0.0.2', true],
    [2, '198.51.100.7', true],
    ['loopback , 10.0.0.0/8', '198.51.100.7', true],
    [['127.0.0.1', 'uniquelocal'], '198.51.100.7', true],
    [(address, hop) => hop === 0 || address === '10.0.0.2', '198.51.100.7', true],
    [9, '203.0.113.9', true],
    [true, '203.0.113.9', true],
  ])('trustProxy %j finds %s', async (trustProxy, address, isTrusted) => {
    expect(await ask(trustProxy, FORWARDED)).toEqual([address, isTrusted]);
  });

  it.each([
    [undefined, '127.0.0.1'],
    ['', '127.0.0.1'],
    [['203.0.113.9', '198.51.100.7'], '198.51.100.7'],
    ['203.0.113.9,2001:db8::1 ,', '2001:db8::1'],
  ])('reads X-Forwarded-For: %j as %s', async (forwarded, address) => {
    expect(await ask('loopback', forwarded)).toEqual([address, true]);
  });
});

const requestFrom = (socket) => ({ socket, headers: { 'x-forwarded-for': '203.0.113.9' } });

it('finds an IPv4 proxy in its subnet on a dual-stack server', () => {
  const req = requestFrom({ remoteAddress: '::ffff:10.0.0.2' });
  expect(clientAddress(req, trustOf('10.0.0.0/8'))).toBe('203.0.113.9');
});

describe('a socket without an address', () => {
  it.each([{}, null])('is in no subnet: %j', (socket) => {
    for (const trust of [undefined, trustOf('loopback')]) {
      expect(clientAddress(requestFrom(socket), trust)).toBe('');
      expect(isTrustedPeer(requestFrom(socket), trust)).toBe(false);
    }
  });

  it('counts as a hop', () => {
    expect(clientAddress(requestFrom({}), trustOf(1))).toBe('203.0.113.9');
  });

  it("reaches a user's function as text", () => {
    const trust = vi.fn(() => false);
    clientAddress(requestFrom({}), trustOf(trust));
    expect(trust.mock.calls).toEqual([['', 0]]);
  });
});

it.each([[-1], [1.5], [''], ['true'], ['10.0.0.0/33'], [['loopback', 7]], [null], [{}]])(
  'refuses trustProxy: %j',
  (value) => {
    expect(() => trustOf(value)).toThrow('@servehttp/test: "trustProxy" must be');
  },
);
