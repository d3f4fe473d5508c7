import type { CacheEntry, CacheEntrySummary, CacheKey, CacheLookup } from '@servehttp/core';
import type { Connection } from '../connection/connection.ts';
import { damagedValues } from '../events.ts';
import { readChunks } from './chunks.ts';
import { decodeEntry, decodeSummary, encodeSummary, LARGEST_WITHOUT_SUMMARY } from './codec.ts';
import { recordKey } from './layout.ts';
import { defineShardScript } from './shard-script.ts';

const PURGE_LOG_LIFETIME = 3_600_000;

/** Up to this many bytes of a record, a second round trip costs more than unneeded bodies do. */
const LARGEST_WHOLE_RECORD = 256 * 1024;

/** Returns a ticket, and for each entry its id, time to live, and either last lines or bytes. */
const GET = /* @__PURE__ */ defineShardScript(String.raw`
  local record, now = KEYS[1], microseconds()
  local function ticketAt(position) return string.format('%.0f %.0f', position, now) end
  if not areReachable(record, index, purges) then return { ticketAt(0) } end

  local position = logPosition()
  if not position then
    -- A new log begins at the clock's reading, and so after every ticket of one that was lost.
    position = now
    if type(redis.pcall('ZADD', purges, position, 'start')) == 'table' then position = 0 end
  end
  if call('PTTL', purges) < ${PURGE_LOG_LIFETIME / 2} then
    redis.pcall('PEXPIRE', purges, ${PURGE_LOG_LIFETIME})
  end

  local variants, total = variantsOf(record, now), 0
  for _, variant in ipairs(variants) do
    variant.size = call('HSTRLEN', record, variant.id .. ':data')
    total = total + variant.size
  end
  local reply = { ticketAt(position) }
  for _, variant in ipairs(variants) do
    local summary, data = '', ''
    local isSmall = total <= ${LARGEST_WHOLE_RECORD} or variant.size <= ${LARGEST_WITHOUT_SUMMARY}
    local at = (variant.size == 0 or not isSmall) and string.find(variant.header, '\ns', 1, true)
    if at then summary = string.sub(variant.header, at + 1)
    elseif isSmall then data = call('HGET', record, variant.id .. ':data') or ''
    else summary = 'missing' end
    table.insert(reply, { variant.id, math.floor(variant.expiry - now / 1000), summary, data })
  end
  return reply
`);

type VariantReply = [id: Buffer, ttl: unknown, lines: Buffer, data: Buffer];

export type Accepts = (entry: CacheEntrySummary) => boolean;

export interface Variant {
  readonly id: string;
  /** Milliseconds from the read until Redis drops the entry. */
  readonly ttl: number;
  /** `''` if the entry came with the lookup. It holds the entry's checksum, and so identifies its body too. */
  summaryLine: string;
  /** The name of its chunks, if it has any. */
  readonly chunks: string | undefined;
  /** With a body if that was read. `undefined` if the entry is damaged, or gone since. */
  value: CacheEntrySummary | CacheEntry | undefined;
}

/** What one lookup found of a key. */
export interface RecordRead {
  readonly ticket: string;
  readonly variants: readonly Variant[];
}

export const hasBody = (value: CacheEntrySummary | undefined): value is CacheEntry =>
  value !== undefined && 'body' in value;

/**
 * Reads a key's entries. Of large ones it reads only the first that `accepts` takes, and not even
 * that if it is unchanged since the `previous` read.
 */
export async function readRecord(
  connection: Connection,
  prefix: string,
  key: CacheKey,
  accepts?: Accepts,
  previous?: RecordRead,
): Promise<RecordRead> {
  const record = recordKey(prefix, key);
  const [ticket, ...replies] = await connection.run<[Buffer, ...VariantReply[]]>(GET, record);

  function decode(bytes: Buffer): CacheEntry | undefined {
    const entry = decodeEntry(bytes);
    if (!entry) damagedValues.publish({ key: record });
    return entry;
  }
  // Not by a script, which would copy the body twice more while Redis serves nobody else.
  async function readBody(variant: Variant): Promise<void> {
    const bytes = variant.chunks
      ? await readChunks(connection, variant.chunks)
      : await connection.command<Buffer | null>('hget', record, [`${variant.id}:data`]);
    variant.value = bytes ? decode(bytes) : undefined;
    // The entry may have been replaced since its summary was read.
    if (bytes && variant.value) variant.summaryLine = encodeSummary(bytes).trimEnd();
  }

  const variants = replies.map(([id, ttl, lines, data]): Variant => {
    const [summaryLine = '', chunksLine] = lines.toString().split('\n');
    const chunks = chunksLine && record + chunksLine.slice(1);
    const summary = summaryLine ? decodeSummary(summaryLine) : undefined;
    const known = summary && previous?.variants.find((each) => each.summaryLine === summaryLine);
    const value = summaryLine ? (known?.value ?? summary) : decode(data);
    return { id: id.toString(), ttl: Number(ttl), summaryLine, chunks, value };
  });
  let isFound = false;
  for (const variant of variants) {
    const { summaryLine, value } = variant;
    if (!summaryLine && !value) continue;
    // Without a summary, only the entry itself can say what it is.
    const isNeeded = !value || !accepts || (!isFound && accepts(value));
    if (isNeeded && !hasBody(value)) await readBody(variant);
    if (value && isNeeded && variant.value) isFound = true;
  }
  return { ticket: ticket.toString(), variants };
}

export function toLookup({ ticket, variants }: RecordRead): CacheLookup {
  const summaries = variants.flatMap(({ value }) => value ?? []);
  const entries = summaries.filter(hasBody);
  return entries.length < summaries.length ? { entries, summaries, ticket } : { entries, ticket };
}

/** The purge log's position at a lookup, and Redis's clock then, in microseconds. */
export function parseTicket(ticket: unknown): { position: number; issuedAt: number } {
  const [position, issuedAt] = String(ticket).split(' ').map(Number);
  return { position: position || 0, issuedAt: issuedAt || 0 };
}
