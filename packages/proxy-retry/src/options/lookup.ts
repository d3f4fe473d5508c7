import type { LookupAddress, LookupOptions } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { callHook, codedError, ignore } from '@servehttp/core';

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
