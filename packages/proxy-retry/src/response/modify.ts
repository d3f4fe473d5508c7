import { validateHeaderName, validateHeaderValue } from 'node:http';
import {
  DIGEST_HEADERS,
  ignore,
  onClientDisconnect,
  statusAllowsBody,
  toError,
} from '@servehttp/core';
import { gatewayError, proxyError } from '../errors.ts';
import { toHeaders, toRawHeaders } from '../http.ts';
import type { ForwardingOptions } from '../options/forwarding.ts';
import type { ResponseHead } from '../transport/transport.ts';
import type { ProxyResponse } from '../types.ts';
import type { RequestContext, ResponseSource } from './context.ts';
import { decode } from './decode.ts';

/** They describe the target's bytes, so they go with those, unless the hook has set them anew. */
const DESCRIBES_BODY = ['content-encoding', 'content-range', 'etag', ...DIGEST_HEADERS];

/** Runs the user's hook on a response, and gives `send` the head that results. */
export function modifyResponse(
  context: RequestContext,
  source: ResponseSource,
  head: ResponseHead,
  hook: NonNullable<ForwardingOptions['modifyResponse']>,
  send: (head: ResponseHead) => void,
): void {
  const { maxBodySize } = context.settings;
  const original = toHeaders(head.headers);
  let reading: Promise<Buffer> | undefined;
  const response: ProxyResponse = {
    target: source.target.info,
    status: head.status,
    headers: Object.assign(
      toHeaders(head.headers),
      head.length !== undefined && { 'content-length': String(head.length) },
    ),
    readBody() {
      reading ??= collect(context, source, maxBodySize).then((body) =>
        decode(body, original['content-encoding'], maxBodySize),
      );
      // The hook need not await it.
      reading.catch(ignore);
      return reading;
    },
  };

  function apply(): ResponseHead {
    const { status, headers } = response;
    const isChanged = status !== head.status;
    if (isChanged && !(Number.isInteger(status) && status >= 200 && status <= 599)) {
      throw new TypeError(`modifyResponse must set a status from 200 to 599; got ${status}`);
    }
    const changed = { ...head, status, message: isChanged ? '' : head.message };
    const keepsBody = !isChanged || (statusAllowsBody(status) && statusAllowsBody(head.status));
    const body = response.body ?? (keepsBody ? undefined : '');
    if (body !== undefined && status !== 101) {
      const bytes = Buffer.from(body);
      const stale = status === 304 ? [] : DESCRIBES_BODY;
      for (const name of stale) if (headers[name] === original[name]) delete headers[name];
      source.replaceBody(statusAllowsBody(status) ? bytes : undefined);
      changed.length = status === 304 ? undefined : bytes.length;
      changed.mayHaveTrailers = false;
      // A HEAD response had no body to derive a new one from, so the true length is unknown.
      if (context.req.method === 'HEAD') changed.length = undefined;
    }
    changed.headers = toRawHeaders(headers);
    for (const [name, value] of Object.entries(headers)) {
      validateHeaderName(name);
      validateHeaderValue(name, String(value));
    }
    return changed;
  }

  context.runHook(
    () => hook(response, context.req),
    () => {
      try {
        send(apply());
      } catch (thrown) {
        context.fail(toError(thrown));
      }
    },
  );
}

/** The bytes stay in the source too, to be sent as they came unless the hook replaces them. */
function collect(context: RequestContext, source: ResponseSource, cap: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (source.reader) throw new Error('readBody must be called before modifyResponse finishes');
    const read = () => {
      const isTooLarge = source.heldBytes > cap;
      source.setPaused(isTooLarge);
      if (source.error) reject(gatewayError(source.error));
      else if (isTooLarge) reject(proxyError('RESPONSE_TOO_LARGE'));
      else if (source.isComplete) resolve(Buffer.concat(source.chunks));
    };
    source.reader = { read };
    // Or the hook would wait for ever, and never run its `finally`.
    const abandon = () => reject(proxyError('RESET'));
    if (context.isOver) abandon();
    else onClientDisconnect(context.req, context.res, abandon);
    read();
  });
}
