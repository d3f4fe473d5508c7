const MOST_SHOWN = 20;

/** What happened in a run: counts of what is allowed, and the promises that were broken. */
export class Findings {
  violations = 0;
  readonly #counts = new Map<string, Map<string, number>>();

  count(action: string, outcome: string): void {
    const outcomes = this.#counts.get(action) ?? new Map<string, number>();
    this.#counts.set(action, outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1));
  }

  countOf(action: string, outcome?: string): number {
    const outcomes = this.#counts.get(action) ?? new Map<string, number>();
    if (outcome) return outcomes.get(outcome) ?? 0;
    return [...outcomes.values()].reduce((sum, count) => sum + count, 0);
  }

  violate(description: string): void {
    if (++this.violations <= MOST_SHOWN) console.error(`VIOLATION ${description}`);
  }

  toString(): string {
    const lines = [...this.#counts].map(([action, outcomes]) => {
      const byCount = [...outcomes].sort(([, a], [, b]) => b - a);
      return action.padEnd(18) + byCount.map(([name, count]) => `${count} ${name}`).join(', ');
    });
    return lines.sort().join('\n');
  }
}
