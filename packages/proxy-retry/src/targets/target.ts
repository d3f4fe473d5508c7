import { now } from '@servehttp/core';
import { events } from '../events.ts';
import type { Settings } from '../options/settings.ts';
import type { Address, TargetSpec } from '../options/targets.ts';
import { createTransport } from '../transport/create-transport.ts';
import type { Transport } from '../transport/transport.ts';
import type { TargetInfo, TargetStatus } from '../types.ts';
import { Health } from './health.ts';
import { type Fleet, Lag } from './lag.ts';
import { startProbes } from './probe.ts';

export interface TargetListener {
  /** Whether the target can be picked may have changed. */
  onChange(): void;
  onEject(target: Target): void;
  /** Its number of open attempts has changed. */
  onLoad(target: Target): void;
}

/** One upstream server: its connections, its health and its counts. */
export class Target {
  /** All that users see of it. */
  readonly info: { -readonly [Key in keyof TargetInfo]: TargetInfo[Key] };
  readonly address: Address;
  readonly transport: Transport;
  readonly health: Health;
  readonly lag: Lag;
  spec: TargetSpec;
  readonly counts = {
    attempts: 0,
    served: 0,
    failures: 0,
    retried: 0,
    ejections: 0,
    restorations: 0,
  };
  readonly #stopProbes: (() => void) | undefined;
  readonly #listener: TargetListener;
  readonly #skipsLagging: boolean;
  #onIdle: (() => void) | undefined;

  constructor(spec: TargetSpec, settings: Settings, fleet: Fleet, listener: TargetListener) {
    const { name, url, weight, meta, address } = spec;
    this.spec = spec;
    this.info = { name, url, weight, meta, active: 0 };
    this.lag = new Lag(fleet, this.info);
    this.address = address;
    this.#listener = listener;
    this.#skipsLagging = settings.health.skipsLagging;
    this.transport = createTransport(address, settings.connections);
    this.health = new Health(settings.health, {
      onChange: () => listener.onChange(),
      onEject: (reason) => {
        this.counts.ejections++;
        listener.onEject(this);
        events.eject.publish({ target: this.info, reason });
      },
      onRestore: () => {
        this.counts.restorations++;
        events.restore.publish({ target: this.info });
      },
    });
    this.#stopProbes = settings.probe && startProbes(this, settings.probe);
  }

  get hasRoom(): boolean {
    return this.info.active < this.spec.maxRequests;
  }

  /** Whether it can take an attempt that could go elsewhere. */
  isReady(time: number): boolean {
    return this.hasRoom && !(this.#skipsLagging && this.lag.shouldSkip(time));
  }

  /** Takes over what may change while its health and connections stay. */
  configure(spec: TargetSpec): this {
    this.spec = spec;
    this.info.weight = spec.weight;
    this.info.meta = spec.meta;
    return this;
  }

  acquire(): void {
    this.counts.attempts++;
    this.info.active++;
    this.#listener.onLoad(this);
  }

  release(): void {
    this.info.active--;
    this.#listener.onLoad(this);
    if (this.info.active === 0) this.#onIdle?.();
  }

  status(): TargetStatus {
    const upState = this.health.isWarming(now()) ? 'warming' : 'healthy';
    const state = this.health.isEjected ? 'ejected' : upState;
    const isLagging = this.#skipsLagging && (this.lag.isStalled || this.lag.isSlow);
    return { ...this.info, state, isLagging, ...this.counts };
  }

  /** Resolves once no attempt is open on it. */
  async retire(): Promise<void> {
    this.#stopProbes?.();
    this.transport.close();
    if (this.info.active > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    }
    this.health.stop();
  }
}
