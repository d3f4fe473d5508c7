import type { OutgoingHttpHeader } from 'node:http';

/** Headers that describe one connection and are never passed on (RFC 9110 section 7.6.1). */
export const HOP_BY_HOP: ReadonlySet<string> = /* @__PURE__ */ new Set([
  'connection',
  'http2-settings',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
]);

/** RFC 9110 section 9.2.2, and QUERY. */
export const IDEMPOTENT_METHODS: readonly string[] = [
  'GET',
  'HEAD',
  'OPTIONS',
  'TRACE',
  'PUT',
  'DELETE',
  'QUERY',
];

/** A header's value as one string, however it was set. */
export function headerText(value: OutgoingHttpHeader | undefined): string | undefined {
  if (value === undefined || typeof value === 'string') return value;
  return Array.isArray(value) ? value.join(', ') : String(value);
}

/** A header's value as a string for each of its lines, however it was set. */
export function headerValues(value: OutgoingHttpHeader | undefined): string[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value.map(String) : [String(value)];
}

/** Filters names and values that stand in turn, as in `rawHeaders`, by lower-case name. */
export function withoutHeaders(raw: string[], isDropped: (name: string) => boolean): string[] {
  return raw.filter((_, index) => !isDropped((raw[index & ~1] as string).toLowerCase()));
}

/** The members of a list of tokens, such as `Vary` or `Connection`, in lower case. */
export function headerTokens(value: OutgoingHttpHeader | undefined): string[] {
  return (headerText(value) ?? '')
    .split(',')
    .map((token) => token.trim().toLowerCase())
    .filter(Boolean);
}

/** Escapes every byte of the text's UTF-8. Unlike `encodeURIComponent`, it takes a lone surrogate. */
export const percentEncode = (text: string): string =>
  Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec';
const DATE_FORMATS = [
  /^[a-z]{3}, (?<day>\d\d) (?<month>[a-z]{3}) (?<year>\d{4}) (?<time>\d\d:\d\d:\d\d) gmt$/,
  /^[a-z]{3,6}day, (?<day>\d\d)-(?<month>[a-z]{3})-(?<year>\d\d) (?<time>\d\d:\d\d:\d\d) gmt$/,
  /^[a-z]{3} (?<month>[a-z]{3}) (?<day>[ \d]\d) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/,
];

/**
 * Milliseconds since the epoch for the three formats of RFC 9110 section 5.6.7, and `undefined` for
 * all else. `Date.parse` will not do: it takes '0' for the year 2000, and asctime for local time.
 */
export function parseHttpDate(text: string | undefined, now = Date.now()): number | undefined {
  if (text === undefined) return undefined;
  const spelled = text.trim().toLowerCase();
  for (const format of DATE_FORMATS) {
    const parts = format.exec(spelled)?.groups;
    if (!parts) continue;
    const { day = '', month = '', year = '', time = '' } = parts;
    const [hour = 0, minute = 0, second = 0] = time.split(':').map(Number);
    const monthIndex = MONTHS.indexOf(month) / 4;
    const fullYear = year.length === 2 ? expandYear(Number(year), now) : Number(year);
    const midnight = new Date(Date.UTC(fullYear, monthIndex, Number(day)));
    if (midnight.getUTCMonth() !== monthIndex || hour > 23 || minute > 59 || second > 60) break;
    return midnight.getTime() + ((hour * 60 + minute) * 60 + second) * 1000;
  }
  return undefined;
}

/** The latest year with these two digits that is at most 50 years ahead. */
function expandYear(twoDigits: number, now: number): number {
  const latest = new Date(now).getUTCFullYear() + 50;
  return latest - ((latest - twoDigits) % 100);
}

/** The wait in milliseconds that `Retry-After` asks for (RFC 9110 section 10.2.3). */
export function parseRetryAfter(value: OutgoingHttpHeader | undefined, now = Date.now()) {
  const text = headerText(value)?.trim();
  if (text !== undefined && /^\d+$/.test(text)) return Number(text) * 1000;
  const date = parseHttpDate(text, now);
  return date === undefined ? undefined : Math.max(0, date - now);
}
