import { z } from 'zod';

export const categories = ['garden', 'kitchen', 'workshop'] as const;

/** Queries, forms and XML send numbers as text. `z.coerce` would take a blank for zero. */
const numeric = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => {
    if (typeof value !== 'string') return value;
    return value.trim() === '' ? undefined : Number(value);
  }, schema);

export const Identity = z.object({ id: numeric(z.int().positive()) });

/** What a client may say of a product. */
export const Draft = z.object({
  name: z.string().trim().min(1).max(80),
  category: z.enum(categories),
  price: numeric(z.number().min(0).max(100_000).multipleOf(0.01)),
  description: z.string().trim().max(500).default(''),
});

export const Search = z.object({
  q: z.string().trim().max(80).optional(),
  category: z.array(z.enum(categories)).default([]),
  maxPrice: numeric(z.number().min(0).optional()),
  sort: z.enum(['name', 'price']).default('name'),
  page: numeric(z.int().min(1).default(1)),
  perPage: numeric(z.int().min(1).max(100).default(6)),
});

export type Draft = z.output<typeof Draft>;
export type Search = z.output<typeof Search>;

export interface Product extends Draft {
  id: number;
  /** Goes up by one with each change. */
  version: number;
}
