import { validateHeaderName, validateHeaderValue } from 'node:http';
import {
  DIGEST_HEADERS,
  ignore,
  onClientDisconnect,
  statusAllowsBody,
  toError,
} from '@servehttp/core';
import type { Attempt } from '../attempt.ts';
import { gatewayError, proxyError } from '../errors.ts';
import type { Exchange } from '../exchange.ts';
import { toFields, toHeaders } from '../http.ts';
import type { ProxyRetryOptions } from '../options.ts';
import type { ResponseHead } from '../transport/http1/response-head.ts';
import type { ProxyResponse } from '../types.ts';
import { decode } from './decode.ts';

/** They describe the target's bytes, so they go with those, unless the hook has set them anew. */
const DESCRIBES_BODY = ['content-encoding', 'content-range', 'etag', ...DIGEST_HEADERS];

/** Runs the user's hook on a response, and gives `send` the head that results. */
export function modifyResponse(
  exchange: Exchange,
  attempt: Attempt,
  head: ResponseHead,
  hook: NonNullable<ProxyRetryOptions['modifyResponse']>,
  send: (head: ResponseHead) => void,
): void {
  const { maxBodySize } = exchange.gateway.settings;
  const original = toHeaders(head.fields);
  let reading: Promise<Buffer> | undefined;
  const response: ProxyResponse = {
    target: attempt.target.info,
    status: head.status,
    headers: Object.assign(
      toHeaders(head.fields),
      head.length !== undefined && { 'content-length': String(head.length) },
    ),
    readBody() {
      reading ??= collect(exchange, attempt, maxBodySize).then((body) =>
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
      attempt.replaceBody(statusAllowsBody(status) ? bytes : undefined);
      changed.length = status === 304 ? undefined : bytes.length;
      changed.isChunked = false;
      // A HEAD response had no body to derive a new one from, so the true length is unknown.
      if (exchange.req.method === 'HEAD') changed.length = undefined;
    }
    changed.fields = toFields(headers);
    for (const [name, value] of Object.entries(headers)) {
      validateHeaderName(name);
      validateHeaderValue(name, String(value));
    }
    return changed;
  }

  exchange.runHook(
    () => hook(response, exchange.req),
    () => {
      try {
        send(apply());
      } catch (thrown) {
        exchange.fail(toError(thrown));
      }
    },
  );
}

/** The bytes stay in the attempt too, to be sent as they came unless the hook replaces them. */
function collect(exchange: Exchange, attempt: Attempt, cap: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (attempt.reader) throw new Error('readBody must be called before modifyResponse finishes');
    const read = () => {
      const isTooLarge = attempt.heldBytes > cap;
      attempt.setPaused(isTooLarge);
      if (attempt.error) reject(gatewayError(attempt.error));
      else if (isTooLarge) reject(proxyError('RESPONSE_TOO_LARGE'));
      else if (attempt.isComplete) resolve(Buffer.concat(attempt.chunks));
    };
    attempt.reader = { read };
    // Or the hook would wait for ever, and never run its `finally`.
    const abandon = () => reject(proxyError('RESET'));
    if (exchange.isOver) abandon();
    else onClientDisconnect(exchange.req, exchange.res, abandon);
    read();
  });
}
