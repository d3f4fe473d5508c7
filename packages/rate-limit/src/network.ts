import { isIPv4, isIPv6 } from 'node:net';

/** How a dual-stack server sees every IPv4 client, and so worth a short cut. */
const MAPPED = '::ffff:';

/** The first six groups of an IPv4 client's address: RFC 4291 section 2.5.5.2 and RFC 6052. */
const CARRIES_IPV4 = ['0:0:0:0:0:ffff', '64:ff9b:0:0:0:0'];

/**
 * One spelling for all the addresses that a client can use: an IPv4 address, or an IPv6 network such
 * as `2001:db8:0:100::/56`.
 */
export function networkOf(address: string, ipv6Prefix: number): string {
  if (!address.includes(':')) return address;
  if (address.startsWith(MAPPED)) {
    const ipv4 = address.slice(MAPPED.length);
    if (!ipv4.includes(':') && ipv4.includes('.')) return ipv4;
  }
  const host = withoutPort(address);
  if (isIPv4(host)) return host;
  if (!isIPv6(host)) return `unknown:${address}`;

  const groups = groupsOf(host);
  if (CARRIES_IPV4.includes(toHex(groups.slice(0, 6)))) {
    const [high = 0, low = 0] = groups.slice(6);
    return `${high >> 8}.${high & 255}.${low >> 8}.${low & 255}`;
  }
  const kept = groups
    .slice(0, Math.ceil(ipv6Prefix / 16))
    .map((group, index) => group & ~(0xffff >> Math.min(16, ipv6Prefix - index * 16)));
  return `${toHex(kept)}${kept.length < 8 ? '::' : ''}/${ipv6Prefix}`;
}

/** Some proxies put the client's port, which changes with each connection, in `X-Forwarded-For`. */
function withoutPort(address: string): string {
  const [, bracketed, plain] = /^(?:\[(.*)\]|([\d.]+))(?::\d+)?$/.exec(address) ?? [];
  return bracketed ?? plain ?? address;
}

/** The eight groups of a valid IPv6 address. */
function groupsOf(address: string): number[] {
  const zoneAt = address.indexOf('%');
  const parts = (zoneAt < 0 ? address : address.slice(0, zoneAt)).split(':');
  const groups: number[] = [];
  let gapAt = 0;
  for (const part of parts) {
    if (part === '') {
      gapAt = groups.length;
    } else if (part.includes('.')) {
      const [a = 0, b = 0, c = 0, d = 0] = part.split('.').map(Number);
      groups.push((a << 8) | b, (c << 8) | d);
    } else {
      groups.push(Number.parseInt(part, 16));
    }
  }
  while (groups.length < 8) groups.splice(gapAt, 0, 0);
  return groups;
}

const toHex = (groups: number[]) => groups.map((group) => group.toString(16)).join(':');
