import { inspect } from 'node:util';
import { parseDuration, parseInteger, parseNumber, parseSize } from './quantities.ts';

/** Node runs a longer timer at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

interface Range {
  min?: number;
  max?: number;
}

type Key<Options> = keyof Options & string;
type Given<Options, K extends keyof Options> = NonNullable<Options[K]> | undefined;

/**
 * Checks a factory's options. Each reader returns `undefined` for an absent option, so the default
 * stands beside it. A key that `build` did not read is refused as unknown.
 *
 * @example
 * parseOptions('gzip', options, (read) => ({ threshold: read.size('threshold') ?? 1024 }));
 */
export function parseOptions<Options extends object, Settings>(
  packageName: string,
  options: Options | undefined,
  build: (read: OptionReader<Options>) => Settings,
  path = '',
): Settings {
  // `factory(null)` is a common way to say "no options". A nested `null` could mean "off".
  const isAbsent = options === undefined || (options === null && !path);
  if (!isAbsent && !isRecord(options)) {
    throw optionError(packageName, path || 'options', 'an object', options);
  }
  const reader = new OptionReader(packageName, options ?? ({} as Options), path && `${path}.`);
  const settings = build(reader);
  reader.refuseUnknown();
  return settings;
}

export function optionError(packageName: string, name: string, accepts: string, got: unknown) {
  // Depth -1 keeps what an object holds, such as a private key, out of the message.
  const depth = Array.isArray(got) ? 0 : -1;
  const shown = inspect(got, { depth, maxStringLength: 80, maxArrayLength: 8 });
  return new TypeError(`@servehttp/${packageName}: "${name}" must be ${accepts}; got ${shown}`);
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Also true for a `URL` of another realm, as under Jest. */
export const isUrl = (value: unknown): value is URL =>
  Object.prototype.toString.call(value) === '[object URL]';

const within = (value: number | undefined, { min = 0, max = Number.POSITIVE_INFINITY }: Range) =>
  value !== undefined && value >= min && value <= max ? value : undefined;

function describeRange({ min = 0, max }: Range, unit = ''): string {
  return max === undefined ? `of at least ${min}${unit}` : `from ${min} to ${max}${unit}`;
}

export class OptionReader<Options extends object> {
  readonly #packageName: string;
  readonly #options: Options;
  readonly #prefix: string;
  readonly #known = new Set<string>();

  constructor(packageName: string, options: Options, prefix: string) {
    this.#packageName = packageName;
    this.#options = options;
    this.#prefix = prefix;
  }

  /** The value as given, for an option with several forms. */
  raw<K extends Key<Options>>(key: K): Options[K] {
    this.#known.add(key);
    return this.#options[key];
  }

  /** Throws for `key`: `read.size('limit') ?? read.refuse('limit', 'a size')` requires it. */
  refuse(key: Key<Options>, accepts: string): never {
    throw optionError(this.#packageName, this.#prefix + key, accepts, this.#options[key]);
  }

  /** Reads with `parse`, which returns `undefined` for a bad value. */
  custom<Value>(key: Key<Options>, accepts: string, parse: (value: unknown) => Value | undefined) {
    const value = this.raw(key);
    return value === undefined ? undefined : (parse(value) ?? this.refuse(key, accepts));
  }

  boolean(key: Key<Options>): boolean | undefined {
    return this.custom(key, 'true or false', (value) =>
      typeof value === 'boolean' ? value : undefined,
    );
  }

  string(key: Key<Options>): string | undefined {
    return this.custom(key, 'a string', (value) => (typeof value === 'string' ? value : undefined));
  }

  number(key: Key<Options>, range: Range = {}): number | undefined {
    return this.custom(key, `a number ${describeRange(range)}`, (value) =>
      within(parseNumber(value), range),
    );
  }

  integer(key: Key<Options>, range: Range = {}): number | undefined {
    return this.custom(key, `a whole number ${describeRange(range)}`, (value) =>
      within(parseInteger(value), range),
    );
  }

  size(key: Key<Options>, range: Range = {}): number | undefined {
    const accepts = `a size ${describeRange(range, ' bytes')}, such as 1024 or '1mb'`;
    return this.custom(key, accepts, (value) => within(parseSize(value), range));
  }

  duration(key: Key<Options>, range: Range = {}): number | undefined {
    const accepts = `a duration ${describeRange(range, ' ms')}, such as 250 or '10s'`;
    return this.custom(key, accepts, (value) => within(parseDuration(value), range));
  }

  /** A duration that will be given to a timer. */
  timeout(key: Key<Options>, { min = 1 }: Range = {}): number | undefined {
    return this.duration(key, { min, max: LONGEST_TIMER });
  }

  oneOf<const Value>(key: Key<Options>, allowed: readonly Value[]): Value | undefined {
    const accepts = `one of ${allowed.map((value) => inspect(value)).join(', ')}`;
    return this.custom(key, accepts, (value) => allowed.find((each) => each === value));
  }

  list<Item>(key: Key<Options>, items: string, parse: (item: unknown) => Item | undefined) {
    return this.custom(key, `a list of ${items}`, (value) => {
      const parsed = Array.isArray(value) ? value.map(parse) : [undefined];
      return parsed.includes(undefined) ? undefined : (parsed as Item[]);
    });
  }

  function<K extends Key<Options>>(key: K): Given<Options, K> {
    return this.custom(key, 'a function', (value) =>
      typeof value === 'function' ? (value as unknown as Given<Options, K>) : undefined,
    );
  }

  /** An object, such as a store, that has all of `methods`. */
  implementing<K extends Key<Options>>(key: K, methods: readonly string[]): Given<Options, K> {
    return this.custom(key, `an object with the methods ${methods.join(', ')}`, (value) =>
      isRecord(value) && methods.every((name) => typeof value[name] === 'function')
        ? (value as Given<Options, K>)
        : undefined,
    );
  }

  /** A nested options object. `build` runs when it is absent too, so its defaults apply. */
  group<K extends Key<Options>, Settings>(
    key: K,
    build: (read: OptionReader<Extract<Options[K], object>>) => Settings,
  ): Settings {
    const nested = this.raw(key) as Extract<Options[K], object> | undefined;
    return parseOptions(this.#packageName, nested, build, this.#prefix + key);
  }

  refuseUnknown(): void {
    const unknown = Object.keys(this.#options).find((key) => !this.#known.has(key));
    if (unknown === undefined) return;
    throw new TypeError(
      `@servehttp/${this.#packageName}: unknown option "${this.#prefix}${unknown}"; ` +
        `the options are ${[...this.#known].sort().join(', ')}`,
    );
  }
}
