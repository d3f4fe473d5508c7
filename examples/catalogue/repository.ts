import type { Draft, Product, Search } from './product.ts';

export type Filter = Omit<Search, 'page' | 'perPage'>;

/** What the service needs of a database. */
export interface ProductRepository {
  find(filter: Filter, offset: number, limit: number): Promise<{ items: Product[]; total: number }>;
  all(): AsyncIterable<Product>;
  get(id: number): Promise<Product | undefined>;
  insert(draft: Draft): Promise<Product>;
  /** Returns `undefined`, and changes nothing, unless the stored version is still that of `seen`. */
  replace(seen: Product, draft: Draft): Promise<Product | undefined>;
  /** Returns `false` on the same condition. */
  delete(seen: Product): Promise<boolean>;
}

const orders = {
  name: (a: Product, b: Product) => a.name.localeCompare(b.name, 'en'),
  price: (a: Product, b: Product) => a.price - b.price,
};

const folded = (text: string) => text.normalize().toLowerCase();

function matches(product: Product, { q = '', category, maxPrice = Infinity }: Filter): boolean {
  return (
    folded(`${product.name} ${product.description}`).includes(folded(q)) &&
    (category.length === 0 || category.includes(product.category)) &&
    product.price <= maxPrice
  );
}

export class MemoryProductRepository implements ProductRepository {
  readonly #products = new Map<number, Product>();
  #lastId = 0;

  constructor(drafts: Draft[]) {
    for (const draft of drafts) this.#store(++this.#lastId, draft, 1);
  }

  async find(filter: Filter, offset: number, limit: number) {
    const found = [...this.#products.values()].filter((product) => matches(product, filter));
    found.sort(orders[filter.sort]);
    return { items: found.slice(offset, offset + limit), total: found.length };
  }

  async *all() {
    yield* this.#products.values();
  }

  async get(id: number) {
    return this.#products.get(id);
  }

  async insert(draft: Draft) {
    return this.#store(++this.#lastId, draft, 1);
  }

  async replace(seen: Product, draft: Draft) {
    return this.#isCurrent(seen) ? this.#store(seen.id, draft, seen.version + 1) : undefined;
  }

  async delete(seen: Product) {
    return this.#isCurrent(seen) && this.#products.delete(seen.id);
  }

  #isCurrent({ id, version }: Product): boolean {
    return this.#products.get(id)?.version === version;
  }

  #store(id: number, draft: Draft, version: number): Product {
    const product = { id, ...draft, version };
    this.#products.set(id, product);
    return product;
  }
}
