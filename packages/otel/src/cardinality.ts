import type { Attributes } from '@opentelemetry/api';
import { errorType, OTHER, serverAttributes } from './attributes.ts';
import type { Target } from './messages.ts';

const MAX_ERROR_TYPES = 64;

/**
 * Keeps metric attributes bounded. A metric keeps every combination that it has seen, and neither
 * a changing fleet's addresses nor the codes of users' errors are known in advance.
 */
export class BoundedAttributes {
  readonly #maxTargets: number;
  readonly #servers = new Map<string, Attributes>();
  readonly #otherServers: Attributes = { 'server.address': OTHER };
  readonly #errorTypes = new Set<string>();

  constructor(maxTargets: number) {
    this.#maxTargets = maxTargets;
  }

  /** Returns the same object for each target at one host and port. */
  server({ url }: Target): Attributes {
    const attributes = serverAttributes(url);
    const key = Object.values(attributes).join(' ');
    if (this.#servers.size < this.#maxTargets && !this.#servers.has(key)) {
      this.#servers.set(key, attributes);
    }
    return this.#servers.get(key) ?? this.#otherServers;
  }

  error(error: unknown): Attributes {
    const type = errorType(error);
    if (this.#errorTypes.size < MAX_ERROR_TYPES) this.#errorTypes.add(type);
    return { 'error.type': this.#errorTypes.has(type) ? type : OTHER };
  }
}
