import { type Duration, isRecord, type OptionReader } from '@servehttp/core';

export interface DnsOptions {
  /** The wait between two lookups. Default: `'5s'`. */
  interval?: Duration;
  /** Looks up SRV records: those of the URL's host name, or of the name given. Default: `false`. */
  srv?: boolean | string;
}

export interface DiscoveryOptions {
  /** Makes one target of each address of the URL's host name, and follows changes. Default: off. */
  dns?: boolean | DnsOptions;
}

export interface DnsSettings {
  interval: number;
  /** The name whose SRV records are wanted. */
  srv: string | undefined;
}

const INTERVAL = 5000;

export function readDns(
  read: OptionReader<DiscoveryOptions>,
  { hostname, socketPath }: { hostname: string; socketPath: string | undefined },
): DnsSettings | undefined {
  const given = read.raw('dns');
  if (given === undefined || given === false) return undefined;
  if (socketPath) read.refuse('dns', 'false for a Unix socket');
  if (given === true) return { interval: INTERVAL, srv: undefined };
  if (!isRecord(given)) read.refuse('dns', 'true, false or { interval, srv }');
  return read.group('dns', (dns) => {
    const srv = dns.custom('srv', "true, false or a name such as '_http._tcp.api'", (value) =>
      typeof value === 'boolean' || (typeof value === 'string' && value) ? value : undefined,
    );
    return {
      interval: dns.timeout('interval') ?? INTERVAL,
      srv: srv === true ? hostname : srv || undefined,
    };
  });
}
