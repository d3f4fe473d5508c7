import type { LookupAddress, LookupOptions } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import {
  callHook,
  codedError,
  type Duration,
  ignore,
  isRecord,
  type OptionReader,
} from '@servehttp/core';

export interface DnsOptions {
  /** The wait between two lookups. Default: `'5s'`. */
  interval?: Duration;
  /** Looks up SRV records: those of the URL's host name, or of the name given. Default: `false`. */
  srv?: boolean | string;
}

const INTERVAL = 5000;

/** In the result, `srv` is the name whose SRV records are wanted. */
export function readDns(
  read: OptionReader<{ dns?: boolean | DnsOptions }>,
  { hostname, socketPath }: { hostname: string; socketPath: string | undefined },
) {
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

/** Every address of a name. It rejects if there is none. */
export function lookUpAll(lookup: LookupFunction, hostname: string, options?: LookupOptions) {
  return new Promise<LookupAddress[]>((resolve, reject) => {
    const onAnswer: Parameters<LookupFunction>[2] = (error, answer) => {
      const addresses = [answer ?? []]
        .flat()
        .map((each) => (typeof each === 'string' ? each : each?.address))
        .map((address) => ({ address, family: isIP(address) }))
        .filter(({ family }) => family !== 0);
      if (!error && addresses.length > 0) resolve(addresses);
      else reject(error ?? codedError('ENOTFOUND', `No address was found for ${hostname}`));
    };
    callHook(() => lookup(hostname, { ...options, all: true }, onAnswer), ignore, reject);
  });
}

/** Makes a `lookup` safe for Node, even if it throws, ignores `all` or finds nothing. */
export function guardLookup(lookup: LookupFunction | undefined): LookupFunction | undefined {
  if (!lookup) return undefined;
  return (hostname, options, callback) => {
    lookUpAll(lookup, hostname, options).then(
      (addresses) => {
        const { address, family } = addresses[0] as LookupAddress;
        if (options.all) callback(null, addresses);
        else callback(null, address, family);
      },
      (error) => callback(error, []),
    );
  };
}
