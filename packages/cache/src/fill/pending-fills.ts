import { crc32 } from 'node:zlib';
import { Timer } from '@servehttp/core';
import { Marks } from './marks.ts';

/**
 * How a fill ended, for the requests that waited for it: they can use its response, nobody can, it
 * proved nothing, or it failed with this status. Other processes get it as text, through the lease.
 */
export type FillResult = 'shared' | 'unshareable' | 'abandoned' | number;

/** After a response that could not be shared: how long nobody waits, and no extra work is done. */
const NO_WAITING_FOR = 120_000;
const NO_EXTRA_WORK_FOR = 3_600_000;

/** A request that is with the handler, and whose response may be stored. */
export interface PendingFill {
  readonly id: string;
  readonly checksum: number;
  readonly isLeader: boolean;
  /** The last such response could not be shared, so no extra work should be spent on this one. */
  readonly wasUnshareable: boolean;
  releaseLease?: ((outcome: string) => void) | undefined;
  /** Its headers have arrived, and its body is being recorded. */
  isStreaming: boolean;
  waiters?: { result: Promise<FillResult>; resolve(result: FillResult): void; timer: Timer };
}

/** Request coalescing: concurrent misses wait for the first of them, the leader. */
export class PendingFills {
  readonly #timeout: number;
  readonly #leaders = new Map<string, PendingFill>();
  /**
   * Where the last response could not be shared, so that waiting would only make a queue. An id
   * that shares the checksum of such a one still gets the right responses, only unmerged.
   */
  readonly #unshareable = new Marks();

  constructor(timeout: number) {
    this.#timeout = timeout;
  }

  /** A promise, unlike a callback, resumes each waiter in its own `AsyncLocalStorage` context. */
  join(id: string): Promise<FillResult> | undefined {
    const leader = this.#leaders.get(id);
    if (!leader) return undefined;
    if (!leader.waiters) {
      let resolve!: (result: FillResult) => void;
      const result = new Promise<FillResult>((resolveResult) => {
        resolve = resolveResult;
      });
      const giveUp = () => this.finish(leader, leader.isStreaming ? 'unshareable' : 'abandoned');
      leader.waiters = { result, resolve, timer: new Timer(giveUp).start(this.#timeout) };
    }
    return leader.waiters.result;
  }

  /** The fill leads, unless another does or none should. */
  begin(id: string): PendingFill {
    const checksum = crc32(id);
    const age = this.#unshareable.ageOf(checksum, Date.now());
    const isLeader = age >= NO_WAITING_FOR && !this.#leaders.has(id);
    const wasUnshareable = age < NO_EXTRA_WORK_FOR;
    const fill = {
      id,
      checksum,
      isLeader,
      wasUnshareable,
      isStreaming: false,
      releaseLease: undefined,
    };
    if (isLeader) this.#leaders.set(id, fill);
    return fill;
  }

  finish(fill: PendingFill, result: FillResult): void {
    const { id, checksum } = fill;
    fill.releaseLease?.(String(result));
    fill.releaseLease = undefined;
    if (result === 'shared') this.#unshareable.delete(checksum);
    if (result === 'unshareable') this.#unshareable.set(checksum, Date.now());
    const leader = this.#leaders.get(id);
    // A response ends the wait even if it comes from a former leader that had timed out.
    const isDecisive = result === 'shared' || result === 'unshareable';
    if (!leader || (leader !== fill && !isDecisive)) return;
    this.#leaders.delete(id);
    leader.waiters?.timer.stop();
    leader.waiters?.resolve(result);
  }
}
