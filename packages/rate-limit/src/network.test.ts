import { BlockList } from 'node:net';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { networkOf } from './network.ts';

it.each([
  ['192.0.2.1', '192.0.2.1'],
  ['192.0.2.1:50123', '192.0.2.1'],
  ['::ffff:192.0.2.1', '192.0.2.1'],
  ['::FFFF:192.0.2.1', '192.0.2.1'],
  ['::ffff:c000:201', '192.0.2.1'],
  ['0:0:0:0:0:ffff:192.0.2.1', '192.0.2.1'],
  ['[::ffff:192.0.2.1]:80', '192.0.2.1'],
  ['64:ff9b::192.0.2.1', '192.0.2.1'],
  ['2001:db8:a:1ff:1:2:3:4', '2001:db8:a:100::/56'],
  ['2001:0DB8:000A:01FF::', '2001:db8:a:100::/56'],
  ['[2001:db8:a:1ff::1]:50123', '2001:db8:a:100::/56'],
  ['fe80::1%eth0.5', 'fe80:0:0:0::/56'],
  ['::1', '0:0:0:0::/56'],
  ['', ''],
  ['unknown', 'unknown'],
  ['key:ann', 'unknown:key:ann'],
])('%j is in %j', (address, network) => {
  expect(networkOf(address, 56)).toBe(network);
});

it('puts two addresses together exactly when Node finds them in one subnet', () => {
  const group = fc.oneof(fc.constant(0), fc.nat(0xffff));
  const groups = fc.array(group, { minLength: 7, maxLength: 7 }).map((rest) => [0x2001, ...rest]);
  const spell = (numbers) => numbers.map((each) => each.toString(16)).join(':');
  const shorten = (address) => new URL(`http://[${address}]`).hostname.slice(1, -1);
  const property = fc.property(groups, fc.nat(127), fc.nat(127), (first, flipped, shorter) => {
    const prefix = shorter + 1;
    const second = first.with(flipped >> 4, first[flipped >> 4] ^ (0x8000 >> (flipped % 16)));
    const subnet = new BlockList();
    subnet.addSubnet(spell(first), prefix, 'ipv6');
    const isTogether =
      networkOf(spell(first), prefix) === networkOf(shorten(spell(second)), prefix);
    expect(isTogether).toBe(subnet.check(spell(second), 'ipv6'));
  });
  fc.assert(property, seeded);
});
