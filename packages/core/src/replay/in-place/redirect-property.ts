import { defineStandIn, defineValue, type Key, unbindHelper } from './properties.ts';

export interface RedirectedProperty {
  /** False once other code has deleted or redefined it. */
  isInPlace(): boolean;
  restore(): void;
}

/** Makes `object[key]` stand for that of `targetOf()`, or for itself while that returns nothing. */
export function redirectProperty(
  object: object,
  key: Key,
  targetOf: () => object | undefined,
  { bindsMethod = false } = {},
): RedirectedProperty {
  const own: object = Object.create(Object.getPrototypeOf(object));
  const before = Object.getOwnPropertyDescriptor(object, key);
  if (before) Object.defineProperty(own, key, before);

  function get(): unknown {
    const target = targetOf();
    if (!target) return Reflect.get(own, key, object);
    // Reading a helper here must not make the reader pass for the attempt that it is bound to.
    const value = unbindHelper(Reflect.get(target, key));
    return bindsMethod && typeof value === 'function' ? value.bind(target) : value;
  }
  function set(value: unknown): void {
    const target = targetOf();
    if (target) Reflect.set(target, key, value);
    // This calls a setter if there is one, and otherwise fails, since `object` has our accessor.
    else if (!Reflect.set(own, key, value, object)) defineValue(own, key, value);
  }
  defineStandIn(object, key, { get, set, enumerable: before?.enumerable ?? !(key in own) });

  const isInPlace = () => Object.getOwnPropertyDescriptor(object, key)?.get === get;
  return {
    isInPlace,
    restore() {
      if (!isInPlace()) return;
      const latest = Object.getOwnPropertyDescriptor(own, key);
      if (latest) Object.defineProperty(object, key, latest);
      else Reflect.deleteProperty(object, key);
    },
  };
}

/** Calls `onMiss` before a property that `object` lacks is read or set, so that it can define it. */
export function trapMissingProperties(
  object: object,
  onMiss: (key: string, isWrite: boolean) => void,
): void {
  function isDefinedNow(prototype: object, key: Key, receiver: object, isWrite: boolean): boolean {
    if (typeof key !== 'string' || key in prototype || receiver !== object) return false;
    if (Object.hasOwn(object, key)) return false;
    onMiss(key, isWrite);
    return Object.hasOwn(object, key);
  }
  const trap = new Proxy(Object.create(Object.getPrototypeOf(object)), {
    get: (prototype, key, receiver) =>
      Reflect.get(
        isDefinedNow(prototype, key, receiver, false) ? object : prototype,
        key,
        receiver,
      ),
    set: (prototype, key, value, receiver) =>
      Reflect.set(
        isDefinedNow(prototype, key, receiver, true) ? object : prototype,
        key,
        value,
        receiver,
      ),
  });
  Object.setPrototypeOf(object, trap);
}
