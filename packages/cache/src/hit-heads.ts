import type { OutgoingHttpHeader } from 'node:http';
import type { Meta } from './entry.ts';
import type { Reporter } from './report.ts';
import { ageOf, timeLeft } from './rules/freshness.ts';

const MAX_HEADS = 1000;

interface Head {
  age: number;
  ttl: number;
  fields: OutgoingHttpHeader[];
}

/**
 * The heads of recent hits, as the flat lists that Node writes fastest. Making one is the largest
 * part of a hit, and an entry's head changes only with each second.
 */
export class HitHeads {
  readonly #reporter: Reporter;
  readonly #heads = new Map<Meta, Head>();

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  fieldsOf(meta: Meta, now: number): OutgoingHttpHeader[] {
    const age = Math.floor(ageOf(meta, now) / 1000);
    const ttl = Math.floor(timeLeft(meta, now) / 1000);
    const known = this.#heads.get(meta);
    if (known?.age === age && known.ttl === ttl) return known.fields;

    const { headers } = meta;
    const report = this.#reporter.status(headers['cache-status'], `hit; ttl=${ttl}`);
    const fields: OutgoingHttpHeader[] = [];
    for (const name in headers) {
      if (!report || name !== 'cache-status') fields.push(name, headers[name] as string | string[]);
    }
    fields.push('age', String(age));
    if (report) fields.push('cache-status', report);

    if (this.#heads.size >= MAX_HEADS) this.#heads.clear();
    this.#heads.set(meta, { age, ttl, fields });
    return fields;
  }
}
