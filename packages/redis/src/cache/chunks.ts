// Lua copies every value several times while Redis serves nobody else. So the bytes of a large entry
// are kept in keys of their own, which plain commands write, read and remove one at a time.
import { randomUUID } from 'node:crypto';
import type { Connection } from '../connection/connection.ts';

/** An entry of up to this size has no chunks: it is in its record, where version 0.1 reads it. */
export const CHUNK_SIZE = 512 * 1024;

/** How long chunks last if no script commits them, as when their writer crashes. */
const STAGING_LIFETIME = 60_000;

/** The keys of one write's chunks, whose name is `<record>:<random token>:<count>`. */
export function chunkKeys(name: string): string[] {
  const count = Number(/:(\d{1,3})$/.exec(name)?.[1] ?? 0);
  return Array.from({ length: count }, (_, at) => `${name}:${at}`);
}

/** Returns their name. No two writes share one, so a reader never mixes their chunks. */
export async function stageChunks(connection: Connection, record: string, data: Buffer) {
  const name = `${record}:${randomUUID()}:${Math.ceil(data.length / CHUNK_SIZE)}`;
  for (const [at, key] of chunkKeys(name).entries()) {
    const chunk = data.subarray(at * CHUNK_SIZE, (at + 1) * CHUNK_SIZE);
    await connection.command('set', key, [chunk, 'PX', STAGING_LIFETIME]);
  }
  return name;
}

/** Returns `null` if one of them is gone. */
export async function readChunks(connection: Connection, name: string): Promise<Buffer | null> {
  const chunks: Buffer[] = [];
  for (const key of chunkKeys(name)) {
    const chunk = await connection.command<Buffer | null>('get', key);
    if (!chunk) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Never rejects: no entry leads to these chunks, and any that are left expire. */
export async function removeChunks(connection: Connection, names: readonly (string | Buffer)[]) {
  try {
    for (const key of names.map(String).flatMap(chunkKeys)) await connection.command('unlink', key);
  } catch {}
}
