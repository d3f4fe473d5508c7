import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import type { Codec } from '../codecs/codec.ts';
import type { Settings } from '../options.ts';

export interface Choice {
  /** Absent if the body is to be sent as it is. */
  codec: Codec | undefined;
  /** The least size that is compressed for this client. */
  threshold: number;
}

/** `@types/negotiator` lacks the second argument. */
interface Preferring {
  encodings(offered: string[], options: { preferred: string[] }): string[];
}

export type Negotiate = (acceptEncoding: string | undefined) => Choice;

/** RFC 9110 section 12.5.3. Clients send few distinct values, so the answers are kept. */
export function createNegotiate({ codecs, enforced, threshold }: Settings): Negotiate {
  const preferred = codecs.map(({ name }) => name);
  const offered = [...preferred, 'identity'];
  const withoutHeader: Choice = { codec: enforced, threshold };

  function choose(header: string): Choice {
    // RFC 9110 section 8.4.1.3.
    const headers = { 'accept-encoding': header.replace(/\bx-gzip\b/gi, 'gzip') };
    const negotiator: Preferring = new Negotiator({ headers });
    const accepted = negotiator.encodings(offered, { preferred });
    return {
      codec: codecs.find(({ name }) => name === accepted[0]),
      threshold: accepted.includes('identity') ? threshold : 0,
    };
  }

  const known = new LRUCache<string, Choice>({ max: 64, memoMethod: choose });
  return (header) =>
    header === undefined ? withoutHeader : (known.get(header) ?? known.memo(header));
}
