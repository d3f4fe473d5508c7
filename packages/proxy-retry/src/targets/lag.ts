/** How far a silent target's unanswered requests may outnumber a peer's. */
const BACKLOG_MARGIN = 2;

/** So many requests in a row without an answer are no chance, whatever the peers hold. */
const LARGEST_BACKLOG = 32;

/** A target is slow if this many answers in a row each took `SLOW_FACTOR` times the usual. */
const SLOW_ANSWERS = 5;
const SLOW_FACTOR = 8;

/** No answer within this many milliseconds is slow. */
const SLOW_FLOOR = 20;

/** The answers that an average latency reaches back over. */
const AVERAGED = 16;

/** A slow target gets at most one of this many turns, to show that it has recovered. */
const TURNS_PER_TRIAL = 32;

/** The wait between two trials: its bounds in milliseconds, and how it grows with the silence. */
const FIRST_TRIAL = 250;
const LONGEST_TRIAL = 10_000;
const TRIAL_BACKOFF = 20;

interface Peer {
  readonly info: { readonly weight: number };
  readonly lag: Lag;
}

/** The totals that each target is compared with. */
export class Fleet {
  /** Attempts that have no headers yet. */
  waiting = 0;
  /** Responses below 400. A target that fails quickly must not make its peers look slow. */
  answers = 0;
  weight = 0;
  #peers: readonly Peer[] = [];
  #latency = 0;
  #staleAfter = 0;

  update(peers: readonly Peer[]): void {
    this.#peers = peers;
    this.weight = peers.reduce((sum, { info }) => sum + info.weight, 0);
    this.#staleAfter = -1;
  }

  /** The median of the targets' averages, so that a minority never gets all the traffic. */
  get latency(): number {
    if (this.answers <= this.#staleAfter) return this.#latency;
    const known = this.#peers.map(({ lag }) => lag.average).filter((average) => average > 0);
    this.#staleAfter = this.answers + known.length;
    this.#latency = known.sort((a, b) => a - b)[(known.length - 1) >> 1] ?? Infinity;
    return this.#latency;
  }
}

/**
 * Whether one target has fallen far behind its peers, by freezing or by answering slowly. Every test
 * is relative, so a fleet that is slow all over, or a stall of this process, singles nobody out.
 * A lagging target is not ejected: it loses its turns until its next timely answer.
 */
export class Lag {
  /** Milliseconds to the headers, or 0 before the first answer. */
  average = 0;
  readonly #fleet: Fleet;
  readonly #info: Peer['info'];
  readonly #latest: number[] = new Array(SLOW_ANSWERS).fill(0);
  #quickest = 0;
  #answers = 0;
  #waiting = 0;
  /** Attempts started since the latest outcome. */
  #unanswered = 0;
  /** The time and the fleet's count of answers, at the first of those and at the latest. */
  #firstAt = 0;
  #firstCount = 0;
  #latestAt = 0;
  #latestCount = 0;

  constructor(fleet: Fleet, info: Peer['info']) {
    this.#fleet = fleet;
    this.#info = info;
  }

  /**
   * It is silent with a backlog of requests, while its peers answer. This counts answers and not time:
   * under load, a frozen target would collect every client within a few milliseconds.
   */
  get isStalled(): boolean {
    if (this.#unanswered <= BACKLOG_MARGIN) return false;
    const { waiting, answers } = this.#fleet;
    if (this.#perPeer(answers - this.#firstCount) <= BACKLOG_MARGIN) return false;
    const backlog = Math.min(this.#perPeer(waiting - this.#waiting), LARGEST_BACKLOG);
    return Math.max(this.#unanswered, this.#waiting) > backlog + BACKLOG_MARGIN;
  }

  get isSlow(): boolean {
    return this.#quickest > SLOW_FLOOR && this.#quickest > SLOW_FACTOR * this.#fleet.latency;
  }

  /** Whether to skip it. It gets a trial now and then, since its backlog may be long polls. */
  shouldSkip(time: number): boolean {
    const { isSlow } = this;
    if (!isSlow && !this.isStalled) return false;
    if (isSlow && this.#perPeer(this.#fleet.answers - this.#latestCount) < TURNS_PER_TRIAL) {
      return true;
    }
    // Each trial of a frozen target strands one more client, so they become rarer.
    const wait = Math.max(FIRST_TRIAL, TRIAL_BACKOFF * (this.#latestAt - this.#firstAt));
    return time - this.#latestAt < Math.min(wait, LONGEST_TRIAL);
  }

  begin(time: number): void {
    this.#waiting++;
    this.#fleet.waiting++;
    this.#latestAt = time;
    this.#latestCount = this.#fleet.answers;
    if (this.#unanswered++ > 0) return;
    this.#firstAt = time;
    this.#firstCount = this.#latestCount;
  }

  answered(latency: number): void {
    this.failed();
    this.#fleet.answers++;
    this.#latest[this.#answers++ % SLOW_ANSWERS] = latency;
    this.#quickest = latency > SLOW_FLOOR ? Math.min(...this.#latest) : latency;
    this.average += (latency - this.average) / Math.min(this.#answers, AVERAGED);
  }

  failed(): void {
    this.abandoned();
    this.endSilence();
  }

  /** A failure ends it too: skipping a failing target would only delay its ejection. */
  endSilence(): void {
    this.#unanswered = 0;
  }

  /** A client that gives up has had no answer either, so the backlog stays. */
  abandoned(): void {
    this.#waiting--;
    this.#fleet.waiting--;
  }

  /** What a peer of this target's weight has of the peers' `total`. */
  #perPeer(total: number): number {
    const { weight } = this.#info;
    const others = this.#fleet.weight - weight;
    return others > 0 ? (total * weight) / others : 0;
  }
}
