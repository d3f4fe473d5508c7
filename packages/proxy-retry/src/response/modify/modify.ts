import { type OutgoingHttpHeaders, validateHeaderName, validateHeaderValue } from 'node:http';
import { DIGEST_HEADERS, ignore, statusAllowsBody, toError } from '@servehttp/core';
import { toHeaders, toRawHeaders } from '../../http.ts';
import type { ForwardingOptions } from '../../options/forwarding.ts';
import type { UpstreamResponse } from '../../transport/transport.ts';
import type { ProxyResponse } from '../../types.ts';
import type { RequestContext, ResponseSource } from '../context.ts';
import { collect, decode } from './read-body.ts';
import { isStream, StreamBody } from './stream-body.ts';

/** They describe the target's bytes, so they go with those, unless the hook has set them anew. */
const DESCRIBES_BODY = ['content-encoding', 'etag', ...DIGEST_HEADERS];

/** Runs the user's hook, and calls `send` with the status and headers, and any stream, that it set. */
export function modifyResponse(
  context: RequestContext,
  source: ResponseSource,
  upstream: UpstreamResponse,
  hook: NonNullable<ForwardingOptions['modifyResponse']>,
  send: (upstream: UpstreamResponse, stream?: StreamBody) => void,
): void {
  const { maxBodySize } = context.settings;
  const original = toHeaders(upstream.headers);
  let reading: Promise<Buffer> | undefined;
  let body: ProxyResponse['body'];
  let stream: StreamBody | undefined;
  let isApplied = false;
  const response: ProxyResponse = {
    target: source.target.info,
    status: upstream.status,
    headers: Object.assign(
      toHeaders(upstream.headers),
      upstream.length !== undefined && { 'content-length': String(upstream.length) },
    ),
    get body() {
      return body;
    },
    // A stream is looked after from now on, even if the hook goes on to throw.
    set body(value) {
      body = value;
      stream = isStream(value) ? new StreamBody(context, value) : undefined;
    },
    readBody() {
      reading ??= isApplied
        ? Promise.reject(new Error('readBody must be called before modifyResponse finishes'))
        : collect(context, source, maxBodySize).then((bytes) =>
            decode(bytes, original['content-encoding'], maxBodySize),
          );
      // The hook need not await it.
      reading.catch(ignore);
      return reading;
    },
  };

  function apply(): void {
    const { status, headers } = response;
    const isChanged = status !== upstream.status;
    if (isChanged && !(Number.isInteger(status) && status >= 200 && status <= 599)) {
      throw new TypeError(`modifyResponse must set a status from 200 to 599; got ${status}`);
    }
    isApplied = true;
    const changed = { ...upstream, status };
    const keepsBody = !isChanged || (statusAllowsBody(status) && statusAllowsBody(upstream.status));
    const isReplaced = status !== 101 && ((body ?? undefined) !== undefined || !keepsBody);
    // A response to HEAD has no body to derive a new one from, so the true length is unknown.
    const sendsBody = statusAllowsBody(status) && context.req.method !== 'HEAD';
    if (isReplaced) {
      const bytes = stream ? undefined : Buffer.from((body ?? '') as string);
      // A stream may still be waiting for `readBody`.
      if (!(stream && sendsBody && reading)) source.replaceBody(sendsBody ? bytes : undefined);
      changed.length = sendsBody ? bytes?.length : undefined;
      changed.mayHaveTrailers = false;
      describeNewBody(changed, headers, original, upstream);
    }
    if (changed.status !== upstream.status) changed.message = '';
    for (const [name, value] of Object.entries(headers)) {
      validateHeaderName(name);
      validateHeaderValue(name, String(value));
    }
    changed.headers = toRawHeaders(headers, upstream.headers);
    send(changed, sendsBody ? stream : undefined);
  }

  context.runHook(
    () => hook(response, context.req),
    () => {
      try {
        apply();
      } catch (thrown) {
        context.fail(toError(thrown));
      }
    },
  );
}

/** Removes what the target said of its own body. */
function describeNewBody(
  changed: UpstreamResponse,
  headers: OutgoingHttpHeaders,
  original: OutgoingHttpHeaders,
  { length }: UpstreamResponse,
): void {
  if (changed.status === 304) return;
  const isSetByHook = (name: string) =>
    Object.keys(headers).some(
      (key) => key.toLowerCase() === name && headers[key] !== original[name],
    );
  for (const name of DESCRIBES_BODY) if (headers[name] === original[name]) delete headers[name];
  if (changed.status === 416 || isSetByHook('content-range')) return;
  const fitsRange =
    length !== undefined && changed.length === length && !original['content-encoding'];
  if (changed.status === 206 && fitsRange && headers['content-range']) return;
  delete headers['content-range'];
  if (changed.status !== 206) return;
  // RFC 9110 section 15.3.7: a 206 must say which range it is. And since the new body may have been
  // made from only a part, no cache may take it for the whole.
  changed.status = 200;
  for (const name of ['cdn-cache-control', 'surrogate-control']) delete headers[name];
  headers['cache-control'] = 'no-store';
}
