/** Sets of strings by name. Most have one member, which is kept without the cost of a `Set`. */
export class MultiMap {
  readonly #members = new Map<string, string | Set<string>>();

  add(name: string, member: string): void {
    const present = this.#members.get(name);
    if (present === undefined) this.#members.set(name, member);
    else if (typeof present !== 'string') present.add(member);
    else if (present !== member) this.#members.set(name, new Set([present, member]));
  }

  delete(name: string, member: string): void {
    const present = this.#members.get(name);
    if (typeof present === 'object') present.delete(member);
    const isEmpty = typeof present === 'object' ? present.size === 0 : present === member;
    if (isEmpty) this.#members.delete(name);
  }

  /** A copy, so that the caller may change the map as it goes. */
  get(name: string): string[] {
    const present = this.#members.get(name) ?? [];
    return typeof present === 'string' ? [present] : [...present];
  }

  startingWith(prefix: string): string[] {
    const names = [];
    for (const name of this.#members.keys()) if (name.startsWith(prefix)) names.push(name);
    return names.flatMap((name) => this.get(name));
  }
}
