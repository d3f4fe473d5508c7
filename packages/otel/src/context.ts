import {
  type Context,
  context,
  createContextKey,
  propagation,
  type Span,
  trace,
} from '@opentelemetry/api';
import type { HttpRequest } from '@servehttp/core';
import type { Operation } from './messages.ts';

// The SDK's own keys, which are global symbols. Its helpers for them are in `@opentelemetry/core`,
// which would tie this package to one major version of the SDK.
const SUPPRESS_TRACING = createContextKey('OpenTelemetry SDK Context Key SUPPRESS_TRACING');
const RPC_METADATA = createContextKey('OpenTelemetry SDK Context Key RPC_METADATA');

/**
 * The context in which a request is being served. Where nothing has started a server span, as for
 * HTTP/2 and WebSockets, the client's trace is continued directly.
 */
export function requestContext(req: HttpRequest): Context {
  const active = context.active();
  return trace.getSpan(active) ? active : propagation.extract(active, req.headers);
}

/** The active span may be a framework's, such as that of an Express layer, inside this one. */
export function serverSpan(): Span | undefined {
  const metadata = context.active().getValue(RPC_METADATA) as { span?: Span } | undefined;
  return metadata?.span ?? trace.getActiveSpan();
}

export const withoutServerSpan = (parent: Context): Context => parent.deleteValue(RPC_METADATA);

export const withoutTracing = (parent: Context): Context => parent.setValue(SUPPRESS_TRACING, true);

/** Makes the publisher run the operation in `active`, inside any other subscriber's wrapper. */
export function runIn(active: Context, operation: Operation): void {
  const { wrap = (run) => run() } = operation;
  operation.wrap = (run) => wrap(() => context.with(active, run));
}
