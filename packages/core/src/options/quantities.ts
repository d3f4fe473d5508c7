// The `bytes` library reads '2M' as two bytes, so sizes, and durations with them, are parsed here.
const QUANTITY = /^(\d+(?:\.\d+)?|\.\d+)\s*([a-z]*)$/;
const DECIMAL = /^[+-]?(\d+(\.\d+)?|\.\d+)$/;

const SECOND = 1000;
const DAY = 86_400 * SECOND;

type Units = readonly (readonly [spelling: RegExp, factor: number])[];

const SIZE_UNITS: Units = [
  [/^(b|bytes?)?$/, 1],
  [/^k(i?b)?$/, 2 ** 10],
  [/^m(i?b)?$/, 2 ** 20],
  [/^g(i?b)?$/, 2 ** 30],
  [/^t(i?b)?$/, 2 ** 40],
];

const DURATION_UNITS: Units = [
  [/^(ms|milliseconds?)?$/, 1],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(m|mins?|minutes?)$/, 60 * SECOND],
  [/^(h|hrs?|hours?)$/, 3600 * SECOND],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
];

function parseQuantity(value: unknown, units: Units): number | undefined {
  if (typeof value === 'number') return isQuantity(value) ? value : undefined;
  if (typeof value !== 'string') return undefined;
  const [, amount, unit = ''] = QUANTITY.exec(value.trim().toLowerCase()) ?? [];
  const factor = units.find(([spelling]) => spelling.test(unit))?.[1];
  const quantity = Number(amount) * (factor ?? Number.NaN);
  return isQuantity(quantity) ? quantity : undefined;
}

const isQuantity = (value: number) => value >= 0 && value <= Number.MAX_SAFE_INTEGER;

/** A finite number, also from decimal text such as an environment variable, or else `undefined`. */
export function parseNumber(value: unknown): number | undefined {
  // `Number` alone would take a blank for 0.
  const number = typeof value === 'string' && DECIMAL.test(value.trim()) ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}

/** As `parseNumber`, for whole numbers. */
export function parseInteger(value: unknown): number | undefined {
  const number = parseNumber(value);
  return Number.isSafeInteger(number) ? number : undefined;
}

/** Whole bytes, or `undefined` if the value is no size. */
export function parseSize(value: unknown): number | undefined {
  const bytes = parseQuantity(value, SIZE_UNITS);
  return bytes === undefined ? undefined : Math.floor(bytes);
}

/** Whole milliseconds, or `undefined` if the value is no duration. */
export function parseDuration(value: unknown): number | undefined {
  const milliseconds = parseQuantity(value, DURATION_UNITS);
  return milliseconds === undefined ? undefined : Math.round(milliseconds);
}
