import type { HttpRequest } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import type { Settings } from '../options/settings.ts';
import { normalizeUrl } from '../options/target-url.ts';
import { readTarget } from '../options/targets.ts';
import type { Balancer } from './balancers/balancer.ts';
import { createBalancer } from './balancers/create-balancer.ts';
import { Target, type TargetListener } from './target.ts';

/** The targets of one proxy, and which of them gets the next attempt. */
export class TargetSet implements TargetListener {
  readonly #balancer: Balancer;
  readonly #settings: Settings;
  readonly #byName = new Map<string, Target>();
  /** Those among which first attempts are shared. Worked out again after any change. */
  #rotation: Target[] | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#balancer = createBalancer(settings.balancer);
    try {
      for (const [index, target] of settings.targets.entries()) {
        this.add(target, `targets[${index}]`);
      }
    } catch (error) {
      for (const target of this.all()) target.retire();
      throw error;
    }
  }

  all(): Target[] {
    return [...this.#byName.values()];
  }

  has(target: Target): boolean {
    return this.#byName.get(target.info.name) === target;
  }

  add(given: unknown, path: string): void {
    const spec = readTarget(given, this.#settings.transport, path);
    if (this.#byName.has(spec.name)) {
      throw new TypeError(
        `@servehttp/${PACKAGE}: "${path}" repeats the target "${spec.name}"; ` +
          'give it a weight or a name of its own',
      );
    }
    this.#byName.set(spec.name, new Target(spec, this.#settings, this));
    this.onChange();
  }

  async remove(nameOrUrl: string): Promise<boolean> {
    const url = URL.canParse(nameOrUrl) ? normalizeUrl(new URL(nameOrUrl)) : undefined;
    const target = this.#byName.get(nameOrUrl) ?? this.all().find(({ info }) => info.url === url);
    if (!target) return false;
    this.#byName.delete(target.info.name);
    this.onChange();
    await target.retire();
    return true;
  }

  /** For a first attempt. A user's balancer may throw. */
  pick(req: HttpRequest, time: number): Target | undefined {
    const balancer = this.#balancer;
    if (!this.#rotation) {
      this.#rotation = preferAvailable(this.all());
      balancer.update(this.#rotation);
    }
    if (this.#rotation.length === 0) return undefined;
    const target = balancer.pick(req);
    if (!target || balancer.isSticky || target.health.takesTurn(time)) return target;
    const warm = this.#rotation.filter(
      ({ health }) => !health.isEjected && !health.isWarming(time),
    );
    return warm.length > 0 ? balancer.pickAmong(warm, req) : target;
  }

  untried(tried: readonly Target[]): Target[] {
    const seen = new Set(tried);
    return this.all().filter((target) => !seen.has(target));
  }

  /** For a retry or a hedge. A user's balancer may throw. */
  pickAmong(candidates: Target[], req: HttpRequest): Target | undefined {
    if (candidates.length === 0) return undefined;
    return this.#balancer.pickAmong(preferAvailable(candidates), req);
  }

  onChange(): void {
    this.#rotation = undefined;
  }

  onLoad(target: Target): void {
    this.#balancer.onLoad?.(target);
  }
}

/** An ejected target may still answer, which is more than an error can offer. */
function preferAvailable(targets: Target[]): Target[] {
  const available = targets.filter(({ health }) => health.isAvailable);
  return available.length > 0 ? available : targets;
}
