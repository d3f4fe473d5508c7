import { now, Timer } from '@servehttp/core';
import type { SentCommand } from './driver.ts';

/** How long a command may be unanswered before its node is in doubt, if the deadline is longer. */
const LONGEST_WAIT = 500;
const REFRESH_INTERVAL = 250;

/**
 * Cluster clients ask for a new slot map when a node redirects them or disconnects. A frozen node
 * does neither, so they would never learn that its replica has been promoted.
 */
export class SlotMapRefresher {
  readonly #refresh: (stalledKey: string) => void;
  readonly #longestWait: number;
  /** The oldest first. */
  readonly #unanswered = new Set<{ key: string; sentAt: number }>();
  readonly #timer = new Timer(() => this.#check());
  #refreshedAt = Number.NEGATIVE_INFINITY;

  constructor(deadline: number, refresh: (stalledKey: string) => void) {
    this.#refresh = refresh;
    this.#longestWait = Math.min(deadline, LONGEST_WAIT);
  }

  /** Refreshes the map again and again, for as long as this command is overdue. */
  watch(key: string, sent: SentCommand): SentCommand {
    const command = { key, sentAt: now() };
    const forget = () => this.#unanswered.delete(command);
    if (this.#unanswered.size === 0) this.#timer.start(this.#longestWait);
    this.#unanswered.add(command);
    sent.reply.then(forget, forget);
    return sent;
  }

  /** Refreshes the map, unless that has just been done. */
  request(stalledKey: string): void {
    if (now() - this.#refreshedAt < REFRESH_INTERVAL) return;
    this.#refreshedAt = now();
    this.#refresh(stalledKey);
  }

  close(): void {
    this.#unanswered.clear();
    this.#timer.stop();
  }

  #check(): void {
    const [oldest] = this.#unanswered;
    if (!oldest) return;
    if (now() - oldest.sentAt >= this.#longestWait) this.request(oldest.key);
    this.#timer.start(REFRESH_INTERVAL);
  }
}
