import { fileURLToPath } from 'node:url';
import { respond } from '@servehttp/respond';
import { Eta } from 'eta';
import type { Request } from 'express';
import { categories, type Product } from './product.ts';
import { link } from './routes.ts';

const eta = new Eta({ views: fileURLToPath(new URL('views', import.meta.url)), cache: true });
const money = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' }).format;

export const render = (view: string, data: object = {}) =>
  eta.render(view, { ...data, link, money, categories });

/** The apostrophe keeps a spreadsheet from running a name such as `=1+1`. */
function toCell(value: unknown): string {
  const text = String(value).replace(/^[=+@-]/, "'$&");
  return `"${text.replaceAll('"', '""')}"`;
}

/** `?fields` may have taken columns away, or even the items. */
function toCsv({ items = [] }: { items?: Partial<Product>[] }): string {
  const rows = [Object.keys(items[0] ?? {}), ...items.map(Object.values)];
  return rows.map((row) => `${row.map(toCell).join(',')}\r\n`).join('');
}

const noSequences = { 'application/x-ndjson': false, 'text/event-stream': false } as const;

export const asList = respond({
  xmlRoot: 'products',
  formats: {
    ...noSequences,
    'text/html': (list: object) => render('list', list),
    'text/csv': toCsv,
  },
});

export const asProduct = respond({
  xmlRoot: 'product',
  formats: {
    ...noSequences,
    'text/xml': false,
    'text/html': (product: Product) => render('product', { product }),
  },
});

/** Which of its formats `asProduct` will choose. */
export function formatOf(req: Request): string | undefined {
  const types = ['application/json', 'application/xml', 'text/html'];
  const chosen = req.accepts(
    types.flatMap((type) => [`${type};charset=utf-8`, `${type};charset=utf8`]),
  );
  return chosen ? chosen.split(/[/;]/)[1] : undefined;
}

/** NDJSON alone is left. */
export const asExport = respond({
  formats: { 'application/json': false, 'application/xml': false, 'text/event-stream': false },
});
