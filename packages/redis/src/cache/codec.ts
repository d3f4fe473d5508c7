// An entry's bytes in format version 1, which docs/redis.md describes.
import { crc32 } from 'node:zlib';
import type { CacheEntry, CacheEntrySummary } from '@servehttp/core';

const VERSION = 1;
const CHECKSUM_AT = 1;
const JSON_LENGTH_AT = 5;
const JSON_AT = 9;

export const LARGEST_WITHOUT_SUMMARY = 16 * 1024;

/** Each lookup's script copies all summaries. Past this, the entry is read whole instead. */
const LARGEST_SUMMARY = 32 * 1024;

export function encodeEntry({ variant, tags, meta, body }: CacheEntry): Buffer {
  const json = Buffer.from(JSON.stringify({ variant, tags, meta }));
  const bytes = Buffer.concat([Buffer.alloc(JSON_AT), json, body]);
  bytes.writeUInt8(VERSION);
  bytes.writeUInt32BE(json.length, JSON_LENGTH_AT);
  bytes.writeUInt32BE(checksumOf(bytes), CHECKSUM_AT);
  return bytes;
}

/** Returns `undefined` for bytes that are damaged, or of another version. */
export function decodeEntry(bytes: Buffer): CacheEntry | undefined {
  if (bytes.length < JSON_AT || bytes.readUInt8() !== VERSION) return undefined;
  if (bytes.readUInt32BE(CHECKSUM_AT) !== checksumOf(bytes)) return undefined;
  const summary = parseSummary(jsonOf(bytes));
  return summary && { ...summary, body: bytes.subarray(bodyOffset(bytes)) };
}

/** The line by which a lookup can choose among large entries without reading them. */
export function encodeSummary(bytes: Buffer): string {
  if (bytes.length <= LARGEST_WITHOUT_SUMMARY) return '';
  const json = bytes.readUInt32BE(JSON_LENGTH_AT) > LARGEST_SUMMARY ? '' : jsonOf(bytes);
  return `s${bytes.toString('hex', CHECKSUM_AT, JSON_LENGTH_AT)}${json}\n`;
}

export const decodeSummary = (line: string) => parseSummary(line.replace(/^s[\da-f]{8}/, ''));

function parseSummary(json: string): CacheEntrySummary | undefined {
  try {
    const { variant, tags, meta } = JSON.parse(json);
    return typeof variant === 'string' && Array.isArray(tags) ? { variant, tags, meta } : undefined;
  } catch {
    return undefined;
  }
}

const bodyOffset = (bytes: Buffer) => JSON_AT + bytes.readUInt32BE(JSON_LENGTH_AT);

const jsonOf = (bytes: Buffer) => bytes.toString('utf8', JSON_AT, bodyOffset(bytes));

const checksumOf = (bytes: Buffer) => crc32(bytes.subarray(JSON_LENGTH_AT));
