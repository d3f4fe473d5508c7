import { clientError } from './errors.ts';
import type { Draft, Product, Search } from './product.ts';
import type { ProductRepository } from './repository.ts';

const changedMeanwhile = () => clientError(412, 'Someone else has just changed this product');

/** The catalogue's rules. It sees no request, and does not know how products are stored. */
export class Catalogue {
  readonly #repository: ProductRepository;
  readonly #onChange: () => Promise<void>;

  /** `onChange` is awaited, so whoever hears of a write can no longer read what came before it. */
  constructor(repository: ProductRepository, onChange: () => Promise<void>) {
    this.#repository = repository;
    this.#onChange = onChange;
  }

  async search({ page, perPage, ...filter }: Search) {
    const { items, total } = await this.#repository.find(filter, (page - 1) * perPage, perPage);
    return { items, total, pages: Math.max(1, Math.ceil(total / perPage)) };
  }

  all(): AsyncIterable<Product> {
    return this.#repository.all();
  }

  async get(id: number): Promise<Product> {
    const product = await this.#repository.get(id);
    if (!product) throw clientError(404, `There is no product ${id}`);
    return product;
  }

  async add(draft: Draft): Promise<Product> {
    const product = await this.#repository.insert(draft);
    await this.#onChange();
    return product;
  }

  async change(seen: Product, draft: Draft): Promise<Product> {
    const product = await this.#repository.replace(seen, draft);
    if (!product) throw changedMeanwhile();
    await this.#onChange();
    return product;
  }

  async remove(seen: Product): Promise<void> {
    if (!(await this.#repository.delete(seen))) throw changedMeanwhile();
    await this.#onChange();
  }
}
