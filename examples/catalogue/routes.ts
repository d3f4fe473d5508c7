/** Every path is spelled once, here. The router and all links go by these names. */
export const routes = {
  home: '/',
  products: '/products',
  newProduct: '/products/new',
  product: '/products/:id',
  export: '/export',
  downloads: '/downloads',
  assets: '/assets',
} as const;

type Values = Record<string, string | number | string[] | undefined>;

/**
 * The URL of a named route. Values that the path has no place for make up the query.
 *
 * @example
 * link('product', { id: 7, fields: 'name' }); // '/products/7?fields=name'
 */
export function link(name: keyof typeof routes, values: Values = {}): string {
  const unused = { ...values };
  const path = routes[name].replace(/:(\w+)/g, (_place, key: string) => {
    if (values[key] === undefined) throw new Error(`A link to "${name}" needs "${key}"`);
    delete unused[key];
    return encodeURIComponent(String(values[key]));
  });
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(unused)) {
    for (const item of [value ?? []].flat()) query.append(key, String(item));
  }
  return query.size > 0 ? `${path}?${query}` : path;
}
