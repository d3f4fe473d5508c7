import { now } from '../alarm.ts';
import { events } from '../events.ts';
import type { Settings } from '../settings.ts';
import type { TargetInfo, TargetStatus } from '../types.ts';
import { Pool } from '../upstream/pool.ts';
import type { Address, TargetSpec } from './address.ts';
import { Health } from './health.ts';
import { Probe } from './probe.ts';

/** One upstream server: its connections, its health and its counts. */
export class Target {
  /** All that users see of it. */
  readonly info: TargetInfo & { active: number };
  readonly address: Address;
  readonly pool: Pool;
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
  readonly #settings: Settings;
  #onIdle: (() => void) | undefined;

  constructor({ address, ...info }: TargetSpec, settings: Settings, onChange: () => void) {
    this.info = { ...info, active: 0 };
    this.address = address;
    this.#settings = settings;
    this.pool = new Pool(address, settings.timeouts);
    this.health = new Health(settings.health, {
      onChange,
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
    this.#settings.balancer.onLoad?.(this);
  }

  release(): void {
    this.info.active--;
    this.#settings.balancer.onLoad?.(this);
    if (this.info.active === 0) this.#onIdle?.();
  }

  status(): TargetStatus {
    const upState = this.health.isWarming(now()) ? 'warming' : 'healthy';
    return { ...this.info, state: this.health.isEjected ? 'ejected' : upState, ...this.counts };
  }

  /** Resolves once no attempt is open on it. */
  async retire(): Promise<void> {
    this.#probe?.stop();
    this.pool.close();
    if (this.info.active > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    }
    this.health.stop();
  }
}
