import { LRUCache } from 'lru-cache';

/**
 * How a request to the handler turned out for those who waited on it: they can use its response,
 * nobody could, it proved nothing, or it failed with this status.
 */
export type Landing = 'shared' | 'unshareable' | 'abandoned' | number;

/** For how long, and in how many bytes, it is remembered that a response could not be shared. */
const MARK_LIFETIME = 120_000;
const MARKS_SIZE = 2 ** 21;

/** One request's way to the handler. */
export interface Flight {
  readonly id: string;
  /** Its head has come, and its body is being recorded. */
  isStreaming: boolean;
  waiters?: { landed: Promise<Landing>; release(landing: Landing): void; timer: NodeJS.Timeout };
}

/** Lets concurrent misses wait for the first of them. */
export class Flights {
  readonly #timeout: number;
  readonly #leaders = new Map<string, Flight>();
  /** Where the last response could not be shared, so that waiting would only make a queue. */
  readonly #unshareable = new LRUCache<string, true>({
    ttl: MARK_LIFETIME,
    maxSize: MARKS_SIZE,
    sizeCalculation: (_mark, id) => id.length + 100,
  });

  constructor(timeout: number) {
    this.#timeout = timeout;
  }

  /** A promise, unlike a callback, resumes each waiter in its own `AsyncLocalStorage` context. */
  join(id: string): Promise<Landing> | undefined {
    const leader = this.#leaders.get(id);
    if (!leader) return undefined;
    if (!leader.waiters) {
      let release!: (landing: Landing) => void;
      const landed = new Promise<Landing>((resolve) => {
        release = resolve;
      });
      const giveUp = () => this.land(leader, leader.isStreaming ? 'unshareable' : 'abandoned');
      leader.waiters = { landed, release, timer: setTimeout(giveUp, this.#timeout).unref() };
    }
    return leader.waiters.landed;
  }

  /** The flight leads, unless another does or none should. */
  begin(id: string): Flight {
    const flight = { id, isStreaming: false };
    if (!this.#leaders.has(id) && !this.#unshareable.has(id)) this.#leaders.set(id, flight);
    return flight;
  }

  land(flight: Flight, landing: Landing): void {
    const { id } = flight;
    if (landing === 'shared') this.#unshareable.delete(id);
    if (landing === 'unshareable') this.#unshareable.set(id, true);
    const leader = this.#leaders.get(id);
    // A response settles the matter even if it comes from a leader that was given up on.
    const isDecisive = landing === 'shared' || landing === 'unshareable';
    if (!leader || (leader !== flight && !isDecisive)) return;
    this.#leaders.delete(id);
    clearTimeout(leader.waiters?.timer);
    leader.waiters?.release(landing);
  }
}
