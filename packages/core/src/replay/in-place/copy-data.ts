import { isRecord } from '../../options/options.ts';

/** Anything nested deeper is shared, so that a request cannot exhaust the stack. */
const MAX_DEPTH = 64;

/** Does not compare with `Object.prototype`, of which each of Jest's realms has its own. */
function isPlain(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Copies plain objects and arrays, so that one attempt's changes do not reach the next. */
export function copyData(
  value: unknown,
  depth = MAX_DEPTH,
  copies?: Map<unknown, unknown>,
): unknown {
  if (depth === 0 || !(Array.isArray(value) || isPlain(value))) return value;
  if (copies?.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [...value] : { ...value };
  Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
  if (depth === 1) return copy;
  const seen = (copies ?? new Map()).set(value, copy);
  for (const [name, item] of Object.entries(copy)) {
    if (typeof item !== 'object') continue;
    (copy as Record<string, unknown>)[name] = copyData(item, depth - 1, seen);
  }
  return copy;
}
