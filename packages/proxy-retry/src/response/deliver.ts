import type { UpstreamResponse } from '../transport/transport.ts';
import type { RequestContext, ResponseSource } from './context.ts';
import { modifyResponse } from './modify/modify.ts';
import type { StreamBody } from './modify/stream-body.ts';
import { Relay } from './relay.ts';
import { rewriteHeaders } from './rewrite/rewrite-headers.ts';
import { openTunnel } from './tunnel.ts';

/** Sends the client the response of the attempt that won. */
export function deliver(
  context: RequestContext,
  source: ResponseSource,
  response: UpstreamResponse,
): void {
  const { modifyResponse: hook, rewriteLocation, rewriteCookies } = context.settings;
  if (rewriteLocation || rewriteCookies) rewriteHeaders(context, source, response);
  // After `modifyRequest` has changed the method to HEAD, the length is of a body that never comes.
  if (source.request.method === 'HEAD' && context.req.method !== 'HEAD') response.length = 0;
  if (hook) {
    modifyResponse(context, source, response, hook, send.bind(undefined, context, source));
  } else if (source.isComplete && !source.tunnel) {
    // Under load and across a network, reading all the responses that have come and then sending
    // them all is faster than alternating: by about a tenth at 1 kB, and by half or more at 64 kB.
    setImmediate(send, context, source, response);
  } else {
    send(context, source, response);
  }
}

function send(
  context: RequestContext,
  source: ResponseSource,
  response: UpstreamResponse,
  stream?: StreamBody,
): void {
  if (context.isOver) return;
  // Other middleware, such as a timeout, has answered in the meantime.
  if (context.res.headersSent) {
    context.end();
    return;
  }
  source.target.counts.served++;
  context.pin(source.target, response);
  if (source.tunnel && response.status === 101) {
    openTunnel(context, source.tunnel, source.request.upgrade as string, response);
  } else if (stream) {
    stream.start(new Relay(context, stream, response));
  } else {
    // A hook may have set a body, which `rejectNonStandardBodyWrites` would make an error.
    if (context.req.method === 'HEAD') source.replaceBody(undefined);
    source.reader = new Relay(context, source, response);
    source.reader.read();
  }
}
