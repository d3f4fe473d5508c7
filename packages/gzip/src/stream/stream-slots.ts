/** Counts the live stream encoders. Event streams last for hours, so they may take only half. */
export class StreamSlots {
  #free: number;
  #freeForEvents: number;

  constructor(count: number) {
    this.#free = count;
    this.#freeForEvents = Math.ceil(count / 2);
  }

  /** Returns a function that frees the slot, or `undefined` if none is free. */
  take(isEventStream: boolean): (() => void) | undefined {
    const eventSlots = isEventStream ? 1 : 0;
    if (this.#free === 0 || this.#freeForEvents < eventSlots) return undefined;
    this.#free--;
    this.#freeForEvents -= eventSlots;
    return () => {
      this.#free++;
      this.#freeForEvents += eventSlots;
    };
  }
}
