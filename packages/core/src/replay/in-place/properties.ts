import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

export type Key = string | symbol;

/** Of use to one pair alone, though a blank HTTP/1.1 pair does not have them. */
const TIED_TO_PAIR = ['res', 'next', '__onFinished', 'setTrailer', 'createPushResponse'];

let blank: { req: object; res: object } | undefined;

/** Whether a framework or middleware put a property there for handlers. Node's and ours are not. */
export function isAppProperty(key: Key, side: 'req' | 'res'): boolean {
  if (!blank) {
    const req = new IncomingMessage(null as unknown as Socket);
    blank = { req, res: new ServerResponse(req) };
  }
  if (key in blank[side]) return false;
  if (typeof key === 'symbol') return !key.description?.startsWith('servehttp.');
  return !TIED_TO_PAIR.includes(key);
}

/** Sets an own property, whatever the prototype has under that name. */
export function defineValue(target: object, key: Key, value: unknown): void {
  const descriptor = { value, writable: true, enumerable: true, configurable: true };
  Reflect.defineProperty(target, key, descriptor);
}

// A retry by one copy of `core` may run within that of another, so both know these marks.
/** Marks a getter that stands in for an ordinary value. */
const STAND_IN = Symbol.for('servehttp.standIn');
/** The function beneath a bound helper. */
const UNBOUND = Symbol.for('servehttp.unboundHelper');

export function defineStandIn(target: object, key: Key, accessor: PropertyDescriptor): void {
  Reflect.set(accessor.get as object, STAND_IN, true);
  Reflect.defineProperty(target, key, { configurable: true, ...accessor });
}

/** The property, if a copy of its value would not do: an app's accessor, or one that is hidden. */
export function specialProperty(source: object, key: Key): PropertyDescriptor | undefined {
  const found = Object.getOwnPropertyDescriptor(source, key);
  if (found?.get) return STAND_IN in found.get ? undefined : found;
  return found?.enumerable === false ? found : undefined;
}

/** Makes each call of a function go through `around`. Returns other values as they are. */
export function bindHelper(value: unknown, around: (call: () => unknown) => unknown): unknown {
  // A function with members, such as a model or a database client, keeps its identity.
  if (typeof value !== 'function' || Object.keys(value).length > 0) return value;
  return new Proxy(value, {
    apply: (_value, self, args) => around(() => Reflect.apply(value, self, args)),
    has: (_value, key) => key === UNBOUND || key in value,
    get: (_value, key) => (key === UNBOUND ? value : Reflect.get(value, key)),
  });
}

export const isBoundHelper = (value: unknown): boolean =>
  typeof value === 'function' && UNBOUND in value;

export const unbindHelper = (value: unknown): unknown =>
  isBoundHelper(value) ? Reflect.get(value as object, UNBOUND) : value;
