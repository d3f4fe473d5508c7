import { bind } from '@servehttp/bind';
import { etag } from '@servehttp/etag';
import type { Request, RequestHandler } from 'express';
import { refusal } from './errors.ts';
import { asExport, asList, asProduct, formatOf, render } from './formats.ts';
import { Draft, Identity, type Product, Search } from './product.ts';
import { link } from './routes.ts';
import type { Catalogue } from './service.ts';

export const CACHE_TAG = 'products';

const identity = bind({ params: Identity });
const search = bind({ query: Search });
const draft = bind({ body: Draft, maxBodySize: '16kb' });

/** Our cache keeps the answer until a write purges it. Browsers ask each time, and get 304. */
const cacheable: RequestHandler = (_req, res, next) => {
  res.set({ 'Cache-Control': 'max-age=0, s-maxage=600', 'Cache-Tag': CACHE_TAG }).vary('Accept');
  next();
};

/** Compression would make the tag weak, and `If-Match` takes only a strong one. */
const uncompressed: RequestHandler = (_req, res, next) => {
  res.append('Cache-Control', 'no-transform');
  next();
};

const requireIfMatch: RequestHandler = (req, _res, next) => {
  if (!req.get('If-Match')) throw refusal(428, "Send the product's ETag in If-Match");
  next();
};

/** Each format of a product has a tag of its own (RFC 9110 section 8.8.1). */
const tagOf = ({ version }: Product, req: Request) => `"${version}.${formatOf(req)}"`;

const productOf = (req: Request): Product => req.res?.locals.product;

/** Answers 304 to a reader who is up to date, and 412 to a writer who is not. */
const checkConditions = etag({ current: (req: Request) => tagOf(productOf(req), req) });

/** Speaks HTTP for the service. Each method gives the steps of one route. */
export class ProductHandlers {
  readonly #catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  list(): RequestHandler[] {
    const answer: RequestHandler = async (req, res) => {
      const { query } = search.of(req);
      const { items, total, pages } = await this.#catalogue.search(query);
      const linkTo = (page: number) =>
        page >= 1 && page <= pages ? link('products', { ...query, page }) : undefined;
      const links = { previous: linkTo(query.page - 1), next: linkTo(query.page + 1) };
      await asList.send(res, { items, total, pages, query, links });
    };
    return [search, cacheable, answer];
  }

  show(): RequestHandler[] {
    const answer: RequestHandler = (req, res) => asProduct.send(res, productOf(req));
    return [...this.#load(), cacheable, uncompressed, checkConditions, answer];
  }

  form(): RequestHandler {
    return (_req, res) => res.send(render('new'));
  }

  create(): RequestHandler[] {
    const answer: RequestHandler = async (req, res) => {
      const product = await this.#catalogue.add(draft.of(req).body);
      const location = link('product', { id: product.id });
      // A browser is sent on, so that a reload does not add the product again.
      if (formatOf(req) === 'html') return res.redirect(303, location);
      res.status(201).location(location).set('ETag', tagOf(product, req));
      await asProduct.send(res, product);
    };
    return [asProduct, draft, uncompressed, answer];
  }

  update(): RequestHandler[] {
    const answer: RequestHandler = async (req, res) => {
      // The body took time to arrive, so the version is checked again as it is written.
      const product = await this.#catalogue.change(productOf(req), draft.of(req).body);
      await asProduct.send(res.set('ETag', tagOf(product, req)), product);
    };
    return [asProduct, ...this.#loadForWrite(), draft, uncompressed, answer];
  }

  remove(): RequestHandler[] {
    const answer: RequestHandler = async (req, res) => {
      await this.#catalogue.remove(productOf(req));
      res.status(204).end();
    };
    return [...this.#loadForWrite(), answer];
  }

  export(): RequestHandler {
    return (_req, res) => asExport.send(res.attachment('products.ndjson'), this.#catalogue.all());
  }

  #load(): RequestHandler[] {
    const load: RequestHandler = async (req, res, next) => {
      res.locals.product = await this.#catalogue.get(identity.of(req).params.id);
      next();
    };
    return [identity, load];
  }

  #loadForWrite(): RequestHandler[] {
    return [...this.#load(), requireIfMatch, checkConditions];
  }
}
