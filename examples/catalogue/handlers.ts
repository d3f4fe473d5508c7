import { bind, type FieldError } from '@servehttp/bind';
import { etag } from '@servehttp/etag';
import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import { z } from 'zod';
import { clientError } from './errors.ts';
import { asExport, asList, asProduct, formatOf, render } from './formats.ts';
import { Draft, Identity, type Product, Search } from './product.ts';
import { link } from './routes.ts';
import type { Catalogue } from './service.ts';

export const CACHE_TAG = 'products';

const identity = bind({ params: Identity });
const search = bind({ query: Search });
const draft = bind({ body: Draft, maxBodySize: '16kb' });
/** The form as it was typed, to show it again if it has errors. */
const typed = bind({ body: z.record(z.string(), z.string()).catch({}), maxBodySize: '16kb' });

/** Shows a browser its invalid input on a page of the shop. Other clients get `recover`'s response. */
function showErrors(page: (req: Request, errors: FieldError[]) => string): ErrorRequestHandler {
  return (error, req, res, next) => {
    if (error.code !== 'ERR_BIND_INVALID' || formatOf(req) !== 'html') return next(error);
    res.status(400).vary('Accept').send(page(req, error.errors));
  };
}

type Steps = (RequestHandler | ErrorRequestHandler)[];

/** Our cache keeps the answer until a write purges it. Browsers ask each time, and get 304. */
const cacheable: RequestHandler = (_req, res, next) => {
  res.set({ 'Cache-Control': 'max-age=0, s-maxage=600', 'Cache-Tag': CACHE_TAG }).vary('Accept');
  next();
};

const requireIfMatch: RequestHandler = (req, _res, next) => {
  if (!req.get('If-Match')) throw clientError(428, "Send the product's ETag in If-Match");
  next();
};

/** Each format of a product has a tag of its own (RFC 9110 section 8.8.1). */
const tagOf = ({ version }: Product, req: Request) => `"${version}.${formatOf(req)}"`;

const productOf = (req: Request): Product => req.res?.locals.product;

/** Answers 304 to a reader who is up to date, and 412 to a writer who is not. */
const checkConditions = etag({ current: (req: Request) => tagOf(productOf(req), req) });

/** The HTTP layer over the service. Each method returns the middleware of one route. */
export class ProductHandlers {
  readonly #catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  list(): Steps {
    const handle: RequestHandler = async (req, res) => {
      const { query } = search.of(req);
      const { items, total, pages } = await this.#catalogue.search(query);
      const linkTo = (page: number) =>
        page >= 1 && page <= pages ? link('products', { ...query, page }) : undefined;
      const links = { previous: linkTo(query.page - 1), next: linkTo(query.page + 1) };
      await asList.send(res, { items, total, pages, query, links });
    };
    const onInvalid = showErrors((_req, errors) => render('bad-search', { errors }));
    return [search, cacheable, handle, onInvalid];
  }

  show(): RequestHandler[] {
    const handle: RequestHandler = (req, res) => asProduct.send(res, productOf(req));
    return [...this.#load(), cacheable, checkConditions, handle];
  }

  form(): RequestHandler {
    return (_req, res) => res.send(render('new', { values: {}, errors: [] }));
  }

  create(): Steps {
    const handle: RequestHandler = async (req, res) => {
      const product = await this.#catalogue.add(draft.of(req).body);
      const location = link('product', { id: product.id });
      // A browser is redirected, so that a reload does not add the product again.
      if (formatOf(req) === 'html') return res.redirect(303, location);
      res.status(201).location(location).set('ETag', tagOf(product, req));
      await asProduct.send(res, product);
    };
    const onInvalid = showErrors((req, errors) =>
      render('new', { values: typed.of(req).body, errors }),
    );
    return [asProduct, typed, draft, handle, onInvalid];
  }

  update(): RequestHandler[] {
    const handle: RequestHandler = async (req, res) => {
      // The body took time to arrive, so the version is checked again as it is written.
      const product = await this.#catalogue.change(productOf(req), draft.of(req).body);
      await asProduct.send(res.set('ETag', tagOf(product, req)), product);
    };
    return [asProduct, ...this.#loadForWrite(), draft, handle];
  }

  remove(): RequestHandler[] {
    const handle: RequestHandler = async (req, res) => {
      await this.#catalogue.remove(productOf(req));
      res.status(204).end();
    };
    return [...this.#loadForWrite(), handle];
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
