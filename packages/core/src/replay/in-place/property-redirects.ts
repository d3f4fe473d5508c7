import { defineStandIn, defineValue, type Key, unbindHelper } from './properties.ts';

/** Makes properties of an object stand for those of another, until they are restored. */
export class PropertyRedirects {
  readonly #object: object;
  /** For each key: our getter, and an object that holds the property as it would be without us. */
  readonly #redirected = new Map<Key, { get(): unknown; own: object }>();

  constructor(object: object) {
    this.#object = object;
  }

  /** Makes `key` stand for that of `targetOf()`, or for itself while that returns nothing. */
  add(key: Key, targetOf: () => object | undefined, { bindsMethod = false } = {}): void {
    const object = this.#object;
    const before = Object.getOwnPropertyDescriptor(object, key);
    if (before?.get && before.get === this.#redirected.get(key)?.get) return;
    const own: object = Object.create(Object.getPrototypeOf(object));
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
    this.#redirected.set(key, { get, own });
  }

  /** Returns whether `key` had been redirected. */
  forget(key: Key): boolean {
    return this.#redirected.delete(key);
  }

  /** Leaves alone what other code has deleted or redefined since. */
  restore(): void {
    for (const [key, { get, own }] of this.#redirected) {
      if (Object.getOwnPropertyDescriptor(this.#object, key)?.get !== get) continue;
      const latest = Object.getOwnPropertyDescriptor(own, key);
      if (latest) Object.defineProperty(this.#object, key, latest);
      else Reflect.deleteProperty(this.#object, key);
    }
  }
}

/** Calls `onMiss` before a property that `object` lacks is read or set, so that it can define it. */
export function trapMissingProperties(
  object: object,
  onMiss: (key: string, isWrite: boolean) => void,
): void {
  const prototype: object = Object.create(Object.getPrototypeOf(object));
  function holderOf(key: Key, receiver: object, isWrite: boolean): object {
    const isMissing = receiver === object && !(key in prototype) && !Object.hasOwn(object, key);
    if (!isMissing || typeof key !== 'string') return prototype;
    onMiss(key, isWrite);
    return Object.hasOwn(object, key) ? object : prototype;
  }
  const trap = new Proxy(prototype, {
    get: (_, key, self) => Reflect.get(holderOf(key, self, false), key, self),
    set: (_, key, value, self) => Reflect.set(holderOf(key, self, true), key, value, self),
  });
  Object.setPrototypeOf(object, trap);
}
