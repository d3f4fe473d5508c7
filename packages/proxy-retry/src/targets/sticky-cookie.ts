import { createHmac } from 'node:crypto';
import type { HttpRequest } from '@servehttp/core';
import type { StickyCookieSettings } from '../options/balancer.ts';
import type { Target } from './target.ts';

/** 96 bits, in base64url. */
const VALUE_LENGTH = 16;

/** Pins clients to targets. The value is a hash of the target's name, so every process agrees. */
export class StickyCookie {
  readonly #settings: StickyCookieSettings;
  readonly #values = new WeakMap<Target, string>();
  #byValue = new Map<string, Target>();

  constructor(settings: StickyCookieSettings) {
    this.#settings = settings;
  }

  update(targets: readonly Target[]): void {
    this.#byValue = new Map(targets.map((target) => [this.#valueOf(target), target]));
  }

  /** A client may send the name several times, for different paths or domains. */
  valuesIn(req: HttpRequest): string[] {
    const prefix = `${this.#settings.name}=`;
    return String(req.headers.cookie ?? '')
      .split(';')
      .map((pair) => pair.trim())
      .filter((pair) => pair.startsWith(prefix))
      .map((pair) => pair.slice(prefix.length));
  }

  targetOf(req: HttpRequest): Target | undefined {
    return this.valuesIn(req)
      .map((value) => this.#byValue.get(value))
      .find(Boolean);
  }

  /** The value of `Set-Cookie`. */
  headerFor(target: Target): string {
    const { name, attributes } = this.#settings;
    return `${name}=${this.#valueOf(target)}; ${attributes}`;
  }

  #valueOf(target: Target): string {
    let value = this.#values.get(target);
    if (!value) {
      const hash = createHmac('sha256', this.#settings.secret).update(target.info.name);
      value = hash.digest('base64url').slice(0, VALUE_LENGTH);
      this.#values.set(target, value);
    }
    return value;
  }
}
