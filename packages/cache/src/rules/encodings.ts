import Negotiator from 'negotiator';

/** Only these are worth a miss to a client that could take what is stored. */
const COMPRESSIONS = ['br', 'gzip', 'zstd'];

/** What a client thinks of one content coding. */
interface EncodingRank {
  isAccepted: boolean;
  /** The compressions that it likes at least as well. */
  preferred: readonly string[];
}

/** Clients send few spellings of `Accept-Encoding`, and parsing one costs more than a whole hit. */
const remembered = new Map<string, EncodingRank>();
const MAX_REMEMBERED = 256;
const MAX_REMEMBERED_LENGTH = 256;

/** RFC 9110 section 12.5.3. */
export function rankEncoding(coding: string, acceptEncoding = ''): EncodingRank {
  const id = `${coding};${acceptEncoding}`;
  let ranking = remembered.get(id);
  if (ranking) return ranking;
  ranking = rank(coding, acceptEncoding);
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  if (id.length <= MAX_REMEMBERED_LENGTH) remembered.set(id, ranking);
  return ranking;
}

function rank(coding: string, acceptEncoding: string): EncodingRank {
  const offered = [...COMPRESSIONS.filter((other) => other !== coding), coding];
  const accepted = negotiate(acceptEncoding, offered);
  const place = accepted.indexOf(coding);
  // Of two weights for one coding `negotiator` takes the higher, which would overlook a refusal.
  const isRefusal = (member: string) => negotiate(`${member},*`, [coding]).length === 0;
  const weighted = acceptEncoding.split(',').filter((member) => member.includes('='));
  return {
    isAccepted: place >= 0 && !weighted.some(isRefusal),
    preferred: place < 0 ? accepted : accepted.slice(0, place),
  };
}

/** `@types/negotiator` lacks the second argument, which breaks ties. */
function negotiate(acceptEncoding: string, offered: string[]): string[] {
  const negotiator: { encodings(offered: string[], options: object): string[] } = new Negotiator({
    headers: { 'accept-encoding': acceptEncoding },
  });
  return negotiator.encodings(offered, { preferred: offered });
}
