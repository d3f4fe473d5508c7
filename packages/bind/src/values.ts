import { malformed, tooDeep, tooManyKeys } from './errors.ts';
import type { Limits } from './options.ts';

export type Fields = Record<string, unknown>;

/** Without a prototype, a field named `constructor` is absent unless it was sent. */
export const createFields = (): Fields => Object.create(null);

const forbiddenKey = (key: string) => malformed(`The key "${key}" is not allowed`);

/** A repeated name makes a list, and so does one that ends in `[]`. */
export function addField(fields: Fields, name: string, value: unknown): void {
  const key = name.endsWith('[]') ? name.slice(0, -2) : name;
  if (key === '__proto__') throw forbiddenKey(key);
  const earlier = fields[key];
  if (Array.isArray(earlier)) earlier.push(value);
  else if (earlier !== undefined) fields[key] = [earlier, value];
  else fields[key] = key === name ? value : [value];
}

/** Holds a body to the limits, whoever parsed it, and refuses keys that poison a careless merge. */
export function checkShape(body: unknown, { maxDepth, maxKeys }: Limits): void {
  let keys = 0;
  function visit(value: unknown, depth: number, name?: string): void {
    if (typeof value !== 'object' || value === null) return;
    if (ArrayBuffer.isView(value) || value instanceof Blob) return;
    if (depth > maxDepth) throw tooDeep(maxDepth);
    const names = Object.keys(value);
    keys += names.length;
    if (keys > maxKeys) throw tooManyKeys(maxKeys);
    for (const key of names) {
      if (key === '__proto__') throw forbiddenKey(key);
      if (key === 'prototype' && name === 'constructor')
        throw forbiddenKey('constructor.prototype');
      visit((value as Fields)[key], depth + 1, key);
    }
  }
  visit(body, 1);
}
