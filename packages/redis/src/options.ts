import { type Duration, type OptionReader, parseOptions } from '@servehttp/core';
import type { Client, RedisClient } from './connection/client.ts';

export interface RedisStoreOptions {
  /**
   * `redis://user:password@host:6379/0`, `rediss://…` for TLS, or the path of a Unix socket. The
   * store connects when it is first used. Give either this or `client`. Default: none.
   */
  url?: string;
  /** Your own `Redis` or `Cluster`, of `iovalkey` or `ioredis`, yours to close. Default: none. */
  client?: RedisClient;
  /** Begins every key. Stores share state if their prefix is the same. Default: `'servehttp:'`. */
  prefix?: string;
  /** The longest that a call waits for Redis, connecting included. Default: `'500ms'`. */
  deadline?: Duration;
}

export interface StoreSettings {
  target: string | Client;
  prefix: string;
  deadline: number;
}

const PROTOCOLS = ['redis:', 'rediss:', 'valkey:', 'valkeys:'];

/** Reads the options that all stores share, and with `readMore` those of one. */
export function parseStoreOptions<Options extends RedisStoreOptions, More = unknown>(
  options: Options,
  readMore?: (read: OptionReader<Options>) => More,
): StoreSettings & More {
  if (typeof options === 'string') refuseUnseen('options', 'an object, such as { url }');
  return parseOptions('redis', options, (read) => ({
    ...(readMore?.(read) as More),
    ...readShared(read as OptionReader<RedisStoreOptions>),
  }));
}

function readShared(read: OptionReader<RedisStoreOptions>): StoreSettings {
  return {
    target: readTarget(read),
    // Braces would change the part of a key by which a cluster chooses its slot.
    prefix:
      read.custom('prefix', 'at most 100 characters, without braces', (value) =>
        typeof value === 'string' && /^[^{}]{0,100}$/.test(value) ? value : undefined,
      ) ?? 'servehttp:',
    deadline: read.timeout('deadline') ?? 500,
  };
}

function readTarget(read: OptionReader<RedisStoreOptions>): string | Client {
  const url = read.raw('url');
  const client = read.raw('client') as Partial<Client> | null | undefined;
  if (client === undefined) {
    const accepts = 'a URL such as \'redis://localhost:6379/0\', unless "client" is given';
    return parseUrl(url) ?? refuseUnseen('url', accepts);
  }
  if (url !== undefined) refuseUnseen('url', 'left out when "client" is given');
  return typeof client?.callBuffer === 'function' && typeof client.sendCommand === 'function'
    ? (client as Client)
    : refuseUnseen('client', 'a Redis or Cluster of iovalkey or ioredis');
}

function parseUrl(text: unknown): string | undefined {
  if (typeof text !== 'string') return undefined;
  if (/^\/[^/]/.test(text)) return text;
  try {
    const { protocol, hostname, pathname, username, password, href } = new URL(text);
    decodeURIComponent(`${username}:${password}`);
    return PROTOCOLS.includes(protocol) && hostname && /^\/?\d*$/.test(pathname) ? href : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses a value without showing it, since it may hold a password. */
function refuseUnseen(name: string, accepts: string): never {
  throw new TypeError(`@servehttp/redis: "${name}" must be ${accepts}`);
}
