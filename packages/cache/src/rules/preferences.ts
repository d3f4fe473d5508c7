/** Weights by lower-case name, in the order in which they were listed. */
type Preferences = ReadonlyMap<string, number>;

const MAX_REMEMBERED = 256;
const remembered = new Map<string, Preferences>();

/** `Accept-Encoding` or `Accept-Language` (RFC 9110 section 12.4.2). Clients send few spellings. */
export function parsePreferences(text = ''): Preferences {
  const known = remembered.get(text);
  if (known) return known;
  const weights = new Map<string, number>();
  for (const member of text.toLowerCase().split(',')) {
    const [name = '', ...parameters] = member.split(';').map((part) => part.trim());
    const weight = parameters.find((each) => /^q\s*=/.test(each))?.split('=')[1] ?? 1;
    // Of two weights for one name the lower counts, so that a refusal is never overlooked.
    if (name) weights.set(name, Math.min(Number(weight) || 0, weights.get(name) ?? 1));
  }
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  if (text.length <= 256) remembered.set(text, weights);
  return weights;
}

/** RFC 9110 section 12.5.3. Unless it is given a weight, `identity` is the last resort. */
export function codingWeight(accepted: Preferences, coding: string): number {
  const weight = accepted.get(coding) ?? accepted.get('*');
  return weight ?? (coding === 'identity' ? Number.MIN_VALUE : 0);
}

/** The name that has more weight than every other, if there is one. */
export function favourite(preferences: Preferences): string | undefined {
  const [first, second] = [...preferences].sort((a, b) => b[1] - a[1]);
  return first && first[1] > (second?.[1] ?? 0) ? first[0] : undefined;
}
