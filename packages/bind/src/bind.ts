import {
  callHook,
  codedError,
  type HostRequest,
  type HttpRequest,
  type HttpResponse,
  type Middleware,
  optionError,
  rawRequest,
  searchOf,
  withSkip,
} from '@servehttp/core';
import { bodyOf } from './body/body.ts';
import { formatsWith } from './decoders/choose.ts';
import { parseUrlEncoded } from './decoders/form.ts';
import { noParams } from './errors.ts';
import { type BindOptions, type Part, readSettings } from './options.ts';
import type { Input, Issue, OutputOf } from './schema.ts';
import { invalid } from './validation/invalid.ts';
import { validatePart } from './validation/validate.ts';
import { createFields } from './values.ts';

/** The output of each schema, by part of the request. */
export type Bound<Options> = { [Name in keyof Options & Part]: OutputOf<Options[Name]> };

export interface Binder<Values> extends Middleware {
  /** The validated values of a request that has passed this middleware. Accepts Fastify's request too. */
  of(req: HostRequest): Values;
}

/**
 * Validates a request with any Standard Schema library.
 *
 * @example
 * const input = bind({ body: z.object({ name: z.string() }) });
 * app.post('/users', input, (req, res) => res.send(input.of(req).body.name));
 */
export function bind<Options extends BindOptions>(
  options: Options & Record<Exclude<keyof Options, keyof BindOptions>, never>,
): Binder<Bound<Options>> {
  const settings = readSettings(options);
  if (settings.schemas.length === 0) {
    const accepts = 'an object with a schema for params, query, headers or body';
    throw optionError('bind', 'options', accepts, options);
  }
  const { defaultCharset } = settings;
  const formats = formatsWith(settings.decoders);
  const bound = new WeakMap<HttpRequest, Bound<Options>>();

  const inputs: Record<Part, (req: HttpRequest, res: HttpResponse) => Input | Promise<Input>> = {
    params: (req) => ({ value: paramsOf(req) }),
    // Hosts parse a query each in their own way, so it is read from the URL.
    query: (req) => ({ value: parseUrlEncoded(searchOf(req), { defaultCharset }), syntax: 'form' }),
    headers: (req) => ({ value: headersOf(req) }),
    body: (req, res) => bodyOf(req, res, formats, settings),
  };

  async function bindParts(req: HttpRequest, res: HttpResponse): Promise<void> {
    const values: Partial<Record<Part, unknown>> = {};
    const issues = new Map<Part, readonly Issue[]>();
    for (const { part, schema } of settings.schemas) {
      const result = await validatePart(schema, await inputs[part](req, res), settings, part);
      if (result.issues) issues.set(part, result.issues);
      else values[part] = result.value;
    }
    if (issues.size > 0) throw invalid(issues);
    bound.set(req, values as Bound<Options>);
  }

  const bindRequest: Middleware = (req, res, next) => {
    callHook(() => bindParts(req, res), next, next);
  };

  function of(req: HostRequest): Bound<Options> {
    const values = bound.get(rawRequest(req));
    if (values) return values;
    const message =
      '@servehttp/bind: this request has not passed through the middleware, or was skipped';
    throw codedError('ERR_BIND_NOT_RUN', message);
  }

  return Object.assign(withSkip(settings.skip, bindRequest), { of });
}

/** Without a router the mistake is the server's, and a 400 would blame the client. */
function paramsOf({ params }: HttpRequest & { params?: object }) {
  if (!params) throw noParams();
  return { ...params };
}

/** Without HTTP/2's pseudo-headers, so that a schema sees the same on either protocol. */
function headersOf({ headers }: HttpRequest) {
  const fields = createFields();
  if (headers[':authority']) fields.host = headers[':authority'];
  for (const name of Object.keys(headers)) if (!name.startsWith(':')) fields[name] = headers[name];
  return fields;
}
