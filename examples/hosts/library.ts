// What the example serves, apart from any host.
import { readFileSync } from 'node:fs';
import { setTimeout as wait } from 'node:timers/promises';

export const page = readFileSync(new URL('page.html', import.meta.url), 'utf8');

export const books = Array.from({ length: 100 }, (_, index) => ({
  id: index + 1,
  title: `Collected Works, Volume ${index + 1}`,
  pages: 200 + ((index * 37) % 300),
}));

let queries = 0;

/** Stands for a database that deadlocks on every other query. */
export async function countLoans(): Promise<{ loans: number }> {
  queries++;
  if (queries % 2 === 1) throw new Error('deadlock detected');
  return { loans: 42 };
}

export async function* clock(): AsyncGenerator<{ time: string }> {
  for (;;) {
    yield { time: new Date().toISOString() };
    await wait(1000);
  }
}

export async function measure(upload: AsyncIterable<Buffer>): Promise<{ bytes: number }> {
  let bytes = 0;
  for await (const chunk of upload) bytes += chunk.length;
  return { bytes };
}
