import { now } from '@servehttp/core';
import { events } from '../events.ts';
import type { Settings } from '../options/settings.ts';
import type { Address, TargetSpec } from '../options/targets.ts';
import { createTransport } from '../transport/create-transport.ts';
import type { Transport } from '../transport/transport.ts';
import type { TargetInfo, TargetStatus } from '../types.ts';
import { Health } from './health.ts';
import { Probe } from './probe.ts';

export interface TargetListener {
  /** Whether the target can be picked may have changed. */
  onChange(): void;
  /** Its number of open attempts has changed. */
  onLoad(target: Target): void;
}

/** One upstream server: its connections, its health and its counts. */
export class Target {
  /** All that users see of it. */
  readonly info: TargetInfo & { active: number };
  readonly address: Address;
  readonly transport: Transport;
  readonly health: Health;
  readonly counts = {
    attempts: 0,
    served: 0,
    failures: 0,
    retried: 0,
    ejections: 0,
    restorations: 0,
  };
  readonly #probe: Probe | undefined;
  readonly #listener: TargetListener;
  #onIdle: (() => void) | undefined;

  constructor({ address, ...info }: TargetSpec, settings: Settings, listener: TargetListener) {
    this.info = { ...info, active: 0 };
    this.address = address;
    this.#listener = listener;
    this.transport = createTransport(address, settings.connections);
    this.health = new Health(settings.health, {
      onChange: () => listener.onChange(),
      onEject: (reason) => {
        this.counts.ejections++;
        events.eject.publish({ target: this.info, reason });
      },
      onRestore: () => {
        this.counts.restorations++;
        events.restore.publish({ target: this.info });
      },
    });
    this.#probe = settings.probe && new Probe(this, settings.probe);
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
    return { ...this.info, state: this.health.isEjected ? 'ejected' : upState, ...this.counts };
  }

  /** Resolves once no attempt is open on it. */
  async retire(): Promise<void> {
    this.#probe?.stop();
    this.transport.close();
    if (this.info.active > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    }
    this.health.stop();
  }
}
