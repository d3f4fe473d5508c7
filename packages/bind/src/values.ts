import { isRecord } from '@servehttp/core';
import { malformed, tooDeep, tooManyKeys } from './errors.ts';
import type { Limits } from './options.ts';

/** The fields of a query, a form or an XML element. */
export type Fields = Record<string, unknown>;

/** Without a prototype, a field named `constructor` is absent unless it was sent. */
export const createFields = (): Fields => Object.create(null);

/** Stands for a field that is not valid UTF-8, which is an error only if the schema reads it. */
export const UNDECODABLE = Symbol('undecodable');

/** XML elements with no child elements, any of which may be an empty list. */
export const childlessElements = new WeakSet<object>();

/** Not `instanceof`, which fails for an object from another realm, as under Jest. */
const isBlob = (value: object) =>
  /^\[object (Blob|File)\]$/.test(Object.prototype.toString.call(value));

/** An object or a list, as opposed to a single value such as text, bytes or a file. */
export const hasMembers = (value: unknown): value is Fields =>
  Array.isArray(value) || (isRecord(value) && !ArrayBuffer.isView(value) && !isBlob(value));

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

/** Applies the limits, whoever parsed the value, and refuses keys that could pollute a prototype. */
export function checkShape(root: unknown, { maxDepth, maxKeys }: Limits, part?: string): void {
  let keys = 0;
  function visit(value: unknown, depth: number, name?: string): void {
    if (!hasMembers(value)) return;
    if (depth > maxDepth) throw tooDeep(maxDepth, part);
    const names = Object.keys(value);
    keys += names.length;
    if (keys > maxKeys) throw tooManyKeys(maxKeys, part);
    for (const key of names) {
      if (key === '__proto__') throw forbiddenKey(key);
      if (key === 'prototype' && name === 'constructor')
        throw forbiddenKey('constructor.prototype');
      visit(value[key], depth + 1, key);
    }
  }
  visit(root, 1);
}

/** Proxy traps that report each key that is read or tested for. */
export const readTraps = (onRead: (key: string | symbol) => void): ProxyHandler<object> => ({
  get(target, key) {
    onRead(key);
    return Reflect.get(target, key);
  },
  has(target, key) {
    onRead(key);
    return key in target;
  },
});
