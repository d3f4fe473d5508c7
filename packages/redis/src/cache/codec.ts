// An entry's bytes in format version 1, which docs/redis.md describes.
import { crc32 } from 'node:zlib';
import type { CacheEntry } from '@servehttp/core';

const VERSION = 1;
const CHECKSUM_AT = 1;
const JSON_LENGTH_AT = 5;
const JSON_AT = 9;

export function encodeEntry({ variant, tags, meta, body }: CacheEntry): Buffer {
  const json = Buffer.from(JSON.stringify({ variant, tags, meta }));
  const bytes = Buffer.concat([Buffer.alloc(JSON_AT), json, body]);
  bytes.writeUInt8(VERSION);
  bytes.writeUInt32BE(json.length, JSON_LENGTH_AT);
  bytes.writeUInt32BE(checksumOf(bytes), CHECKSUM_AT);
  return bytes;
}

/** Gives `undefined` for bytes that are damaged, or of another version. */
export function decodeEntry(bytes: Buffer): CacheEntry | undefined {
  if (bytes.length < JSON_AT || bytes.readUInt8() !== VERSION) return undefined;
  if (bytes.readUInt32BE(CHECKSUM_AT) !== checksumOf(bytes)) return undefined;
  const bodyAt = JSON_AT + bytes.readUInt32BE(JSON_LENGTH_AT);
  try {
    const { variant, tags, meta } = JSON.parse(bytes.toString('utf8', JSON_AT, bodyAt));
    if (typeof variant !== 'string' || !Array.isArray(tags)) return undefined;
    return { variant, tags, meta, body: bytes.subarray(bodyAt) };
  } catch {
    return undefined;
  }
}

const checksumOf = (bytes: Buffer) => crc32(bytes.subarray(JSON_LENGTH_AT));
