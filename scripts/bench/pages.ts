import assert from 'node:assert/strict';
import { decoded } from './browser.ts';
import type { Sample } from './suite.ts';

const WORDS = `the of and with for a in to from your our new small large light heavy soft classic
  modern compact durable portable wireless organic natural premium everyday cotton leather steel
  wooden glass ceramic wool linen bamboo copper black white green blue amber silver charcoal olive
  jacket kettle lamp chair table blanket bottle speaker notebook backpack pillow basket mirror clock
  kitchen garden office travel winter summer outdoor bedroom studio workshop holds keeps folds fits
  cleans charges lasts resists includes protects handle pocket cover frame battery cable lining
  finish warranty delivery years hours days easily safely quickly without between against designed
  made tested woven polished recycled adjustable waterproof washable handmade balanced`.split(
  /\s+/,
);

/** A shop's catalogue, the same in every process. */
function* products() {
  let seed = 1;
  const below = (limit: number) => {
    seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
    return (seed >>> 8) % limit;
  };
  // Early words are the more frequent, as in prose.
  const words = (count: number) =>
    Array.from({ length: count }, () => WORDS[below(below(WORDS.length) + 1)]).join(' ');
  for (let id = 1000; ; id++) {
    yield {
      id,
      sku: below(10_000_000).toString(36),
      name: words(3),
      price: below(50_000) / 100,
      inStock: below(4) > 0,
      tags: [words(1), words(1)],
      description: words(8 + below(10)),
      updatedAt: new Date(1.7e12 + below(10_000_000) * 1000).toISOString(),
    };
  }
}

type Product = ReturnType<typeof products> extends Generator<infer Item> ? Item : never;

export const FORMATS = {
  JSON: {
    type: 'application/json; charset=utf-8',
    item: (product: Product) => JSON.stringify(product),
    separator: ',',
    page: (stamp: number, items: string) => `{"request":${stamp},"items":[${items}]}`,
  },
  HTML: {
    type: 'text/html; charset=utf-8',
    item: ({ sku, name, description, price, updatedAt }: Product) =>
      `<li class="product"><a href="/products/${sku}"><h3>${name}</h3></a><p>${description}</p>` +
      `<span class="price">${price}</span><time datetime="${updatedAt}"></time></li>`,
    separator: '\n',
    page: (stamp: number, items: string) =>
      `<!doctype html><title>Catalogue ${stamp}</title><ul>${items}</ul>`,
  },
};

export type Format = keyof typeof FORMATS;

const FIRST_STAMP = 1_000_000_000;

/** Returns a function that renders a page as a new string, each time with another stamp in it. */
export function renderer(format: Format, kilobytes: number, repeats = false): () => string {
  const { item, separator, page } = FORMATS[format];
  let items = '';
  for (const product of products()) {
    items += (items && separator) + item(product);
    if (items.length >= kilobytes * 1024) break;
  }
  let stamp = FIRST_STAMP;
  return () => page(repeats ? stamp : stamp++, items);
}

/** Checks that a response is a whole page, in whichever coding it names. */
export function assertPage(response: Sample, format: Format, kilobytes: number): void {
  assert.equal(response.status, 200);
  const page = decoded(response).replace(/\d{10}/, String(FIRST_STAMP));
  assert.equal(page, renderer(format, kilobytes)());
}
