import { z } from 'zod';

export const categories = ['garden', 'kitchen', 'workshop'] as const;

/** Queries, forms and XML send numbers as text. `z.coerce` would take a blank for zero. */
const numeric = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => {
    if (typeof value !== 'string') return value;
    return value.trim() === '' ? undefined : Number(value);
  }, schema);

const category = z.enum(categories, 'Choose garden, kitchen or workshop.');
const price = (message: string) => z.number(message).min(0, 'A price cannot be below €0.');
const wholeNumber = (message: string) => z.int(message).min(1);

export const Identity = z.object({ id: numeric(wholeNumber('Use a product number, such as 1.')) });

/** The fields that a client may set. The messages are shown to shoppers. */
export const Draft = z.object({
  name: z
    .string('Enter a name.')
    .trim()
    .min(1, 'Enter a name.')
    .max(80, 'Use at most 80 characters.'),
  category,
  price: numeric(
    price('Enter a price, such as 12.50.')
      .max(100_000, 'A price cannot be above €100,000.')
      .multipleOf(0.01, 'Use at most two decimal places.'),
  ),
  description: z
    .string('Enter the description as text.')
    .trim()
    .max(500, 'Use at most 500 characters.')
    .default(''),
});

export const Search = z.object({
  q: z.string('Enter one search.').trim().max(80, 'Search for at most 80 characters.').optional(),
  category: z.array(category, 'Choose garden, kitchen or workshop.').default([]),
  maxPrice: numeric(price('Enter the highest price as a number, such as 20.').optional()),
  sort: z.enum(['name', 'price'], 'Sort by name or by price.').default('name'),
  page: numeric(wholeNumber('Choose a page from 1 up.').default(1)),
  perPage: numeric(wholeNumber('Show 1 to 100 products on a page.').max(100).default(6)),
});

export type Draft = z.output<typeof Draft>;
export type Search = z.output<typeof Search>;

export interface Product extends Draft {
  id: number;
  /** Goes up by one with each change. */
  version: number;
}
