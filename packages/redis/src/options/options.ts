import { type Duration, type OptionReader, parseOptions } from '@servehttp/core';
import { Connection } from '../connection/connection.ts';
import { refuseSecret } from '../errors.ts';
import { type RedisTopologyOptions, readTopology } from './topology.ts';

export interface RedisStoreOptions extends RedisTopologyOptions {
  /** The start of every key. Stores with the same prefix share state. Default: `'servehttp:'`. */
  prefix?: string;
  /** The longest wait for an answer from Redis, connecting included. Default: `'500ms'`. */
  deadline?: Duration;
}

interface StoreSettings {
  connection: Connection;
  /** With the client's own `keyPrefix` before it. */
  prefix: string;
}

/** Reads the options that all stores share, and with `readMore` those of one. */
export function parseStoreOptions<Options extends RedisStoreOptions, More = unknown>(
  options: Options,
  readMore?: (read: OptionReader<Options>) => More,
): StoreSettings & More {
  if (typeof options === 'string') refuseSecret('options', 'an object, such as { url }');
  return parseOptions('redis', options, (read) => ({
    ...(readMore?.(read) as More),
    ...readShared(read as OptionReader<RedisStoreOptions>),
  }));
}

function readShared(read: OptionReader<RedisStoreOptions>): StoreSettings {
  const deadline = read.timeout('deadline') ?? 500;
  const { driver, keyPrefix = '' } = readTopology(read, deadline);
  // Braces would change the part of a key by which a cluster chooses its slot.
  const prefix = read.custom('prefix', 'at most 100 characters, without braces', (value) =>
    typeof value === 'string' && /^[^{}]{0,100}$/.test(value) ? value : undefined,
  );
  return {
    connection: new Connection(driver, deadline),
    prefix: keyPrefix + (prefix ?? 'servehttp:'),
  };
}
