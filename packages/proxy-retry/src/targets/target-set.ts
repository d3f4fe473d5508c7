import type { HttpRequest } from '@servehttp/core';
import { PACKAGE } from '../events.ts';
import type { Settings } from '../options/settings.ts';
import {
  isSameServer,
  normalizeUrl,
  readTarget,
  readTargetList,
  type TargetSpec,
} from '../options/targets.ts';
import type { TargetStatus } from '../types.ts';
import { ConnectionLogins } from './connection-logins.ts';
import { Discovery } from './discovery.ts';
import { Picker } from './picker.ts';
import { Queue } from './queue.ts';
import { StickyCookie } from './sticky-cookie.ts';
import { Target, type TargetListener } from './target.ts';

/** A target as the user listed it. With `dns`, it stands for those that are found. */
interface Listed {
  readonly spec: TargetSpec;
  readonly discovery: Discovery | undefined;
}

/** The targets of one proxy, as they come and go. */
export class TargetSet implements TargetListener {
  readonly queue = new Queue(() => this.#isFull());
  readonly logins = new ConnectionLogins();
  readonly cookie: StickyCookie | undefined;
  readonly #settings: Settings;
  readonly #picker: Picker;
  #listed = new Map<string, Listed>();
  #byName = new Map<string, Target>();
  #isPickerStale = true;

  constructor(settings: Settings) {
    const { balancer } = settings;
    this.#settings = settings;
    this.#picker = new Picker(balancer);
    this.cookie = balancer.kind === 'cookie' ? new StickyCookie(balancer.options) : undefined;
    this.set(settings.targets);
  }

  get picker(): Picker {
    if (this.#isPickerStale) this.#picker.update(this.all());
    this.#isPickerStale = false;
    return this.#picker;
  }

  /** A first DNS lookup is under way. */
  get isDiscovering(): boolean {
    return [...this.#listed.values()].some(({ discovery }) => discovery?.isPending);
  }

  all(): Target[] {
    return [...this.#byName.values()];
  }

  statuses(): TargetStatus[] {
    return this.all().map((target) => target.status());
  }

  has(target: Target): boolean {
    return this.#byName.get(target.info.name) === target;
  }

  add(given: unknown): void {
    const spec = readTarget(given, this.#settings, 'target');
    refuseRepeat(this.#listed, spec, 'target');
    this.#listed.set(spec.name, this.#list(spec));
    this.#reconcile();
  }

  /** Throws, with nothing changed, if a target is malformed. Resolves when the others have drained. */
  set(given: unknown): Promise<void> {
    const specs = new Map<string, TargetSpec>();
    for (const [index, target] of readTargetList(given).entries()) {
      const spec = readTarget(target, this.#settings, `targets[${index}]`);
      refuseRepeat(specs, spec, `targets[${index}]`);
      specs.set(spec.name, spec);
    }
    const before = this.#listed;
    this.#listed = new Map([...specs].map(([name, spec]) => [name, this.#list(spec)]));
    for (const [name, { discovery }] of before) {
      if (this.#listed.get(name)?.discovery !== discovery) discovery?.stop();
    }
    return this.#reconcile();
  }

  async remove(nameOrUrl: string): Promise<boolean> {
    const url = URL.canParse(nameOrUrl) ? normalizeUrl(new URL(nameOrUrl)) : undefined;
    const listed =
      this.#listed.get(nameOrUrl) ??
      [...this.#listed.values()].find(({ spec }) => spec.url === url);
    if (!listed) return false;
    listed.discovery?.stop();
    this.#listed.delete(listed.spec.name);
    await this.#reconcile();
    return true;
  }

  async close(): Promise<void> {
    for (const { discovery } of this.#listed.values()) discovery?.stop();
    await Promise.all(this.all().map((target) => target.retire()));
  }

  /** For a first attempt. A `pinned` target keeps its clients until it is ejected or removed. */
  pick(req: HttpRequest, time: number, pinned: Target | undefined): Target | undefined {
    const { picker } = this;
    const isUsable =
      pinned && this.has(pinned) && !(pinned.health.isEjected && picker.hasAvailable);
    return isUsable ? pinned : picker.pick(req, time);
  }

  onChange(): void {
    this.#isPickerStale = true;
    this.queue.wake();
  }

  onEject(target: Target): void {
    this.#listed.get(target.spec.listedAs)?.discovery?.hurry();
  }

  onLoad(target: Target): void {
    this.#picker.onLoad(target);
    if (target.hasRoom) this.queue.wake();
  }

  #isFull(): boolean {
    return !this.all().some(({ hasRoom, health }) => hasRoom && health.isAvailable);
  }

  #list(spec: TargetSpec): Listed {
    const before = this.#listed.get(spec.name);
    if (before && isSameServer(before.spec, spec)) return { spec, discovery: before.discovery };
    const { connections } = this.#settings;
    return {
      spec,
      discovery: spec.dns && new Discovery(spec, connections, () => this.#reconcile()),
    };
  }

  /** Brings the targets in line with the list and with DNS. Resolves when the others have drained. */
  async #reconcile(): Promise<void> {
    const before = this.#byName;
    const targets = new Map<string, Target>();
    let hasChanged = false;
    for (const listed of this.#listed.values()) {
      for (const spec of listed.discovery?.expand(listed.spec) ?? [listed.spec]) {
        if (targets.has(spec.name)) continue;
        const kept = before.get(spec.name);
        const isKept = kept && isSameServer(kept.spec, spec);
        hasChanged ||= !isKept || kept.spec.weight !== spec.weight;
        hasChanged ||= kept?.spec.priority !== spec.priority;
        const target = isKept ? kept : new Target(spec, this.#settings, this.#picker.fleet, this);
        targets.set(spec.name, target.configure(spec));
      }
    }
    this.#byName = targets;
    this.queue.wake();
    if (!hasChanged && targets.size === before.size) return;
    this.cookie?.update(this.all());
    this.onChange();
    const gone = [...before.values()].filter((target) => !this.has(target));
    await Promise.all(gone.map((target) => target.retire()));
  }
}

function refuseRepeat(known: Map<string, unknown>, { name }: TargetSpec, path: string): void {
  if (!known.has(name)) return;
  throw new TypeError(
    `@servehttp/${PACKAGE}: "${path}" repeats the target "${name}"; ` +
      'give it a weight or a name of its own',
  );
}
