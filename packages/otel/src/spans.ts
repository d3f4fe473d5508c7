import {
  type Attributes,
  type Context,
  propagation,
  type Span,
  SpanKind,
  SpanStatusCode,
  type TextMapSetter,
  type Tracer,
  trace,
} from '@opentelemetry/api';
import { failureType, knownMethod, OTHER, redactUrl, serverAttributes } from './attributes.ts';
import { requestContext, runIn, serverSpan, withoutServerSpan, withoutTracing } from './context.ts';
import type { Operation, ProxyAttempt, Subscribers } from './messages.ts';

const lowerCaseSetter: TextMapSetter<ProxyAttempt['headers']> = {
  set(headers, name, value) {
    headers[name.toLowerCase()] = value;
  },
};

/** Turns proxy attempts, handler retries and background refreshes into spans. */
export function spanSubscribers(getTracer: () => Tracer): Subscribers {
  const openSpans = new WeakMap<Operation, Span>();

  function start(
    operation: Operation,
    name: string,
    attributes: Attributes,
    kind = SpanKind.INTERNAL,
  ): Context {
    const parent = requestContext(operation.req);
    const span = getTracer().startSpan(name, { kind, attributes }, parent);
    openSpans.set(operation, span);
    return trace.setSpan(parent, span);
  }

  function end(operation: Operation, firstFailure: number, attributes: Attributes = {}): void {
    const span = openSpans.get(operation);
    // The operation may have started before the instrumentation was enabled.
    if (!span) return;
    const failure = failureType(operation, firstFailure);
    span.setAttributes({
      ...attributes,
      'http.response.status_code': operation.status,
      'error.type': failure,
    });
    if (failure) span.setStatus({ code: SpanStatusCode.ERROR });
    span.end();
  }

  return {
    'proxy-retry:attempt-start'(attempt) {
      const method = knownMethod(attempt.method);
      const name = method === OTHER ? 'HTTP' : method;
      const active = start(attempt, name, attemptAttributes(attempt), SpanKind.CLIENT);
      propagation.inject(active, attempt.headers, lowerCaseSetter);
      // With `agent`, the HTTP instrumentation would add a second span and replace `traceparent`.
      runIn(withoutTracing(active), attempt);
    },
    'proxy-retry:attempt-end'(attempt) {
      end(attempt, 400, {
        'network.protocol.version': attempt.httpVersion === '2.0' ? '2' : attempt.httpVersion,
        'servehttp.proxy.cancelled': attempt.isCancelled || undefined,
      });
    },

    'retry-max:retry-start'(retry) {
      runIn(start(retry, 'retry', { 'servehttp.retry.attempt': retry.attempt }), retry);
    },
    'retry-max:retry-end': (retry) => end(retry, 500),

    'cache:refresh-start'(refresh) {
      // What happens in a refresh says nothing about the request that caused it.
      runIn(withoutServerSpan(start(refresh, 'cache refresh', {})), refresh);
    },
    'cache:refresh-end': (refresh) => end(refresh, 500),

    'cache:outcome'({ outcome }) {
      serverSpan()?.setAttribute('servehttp.cache.outcome', outcome);
    },
  };
}

function attemptAttributes({ method, url, target, attempt, isHedge }: ProxyAttempt): Attributes {
  return {
    'http.request.method': knownMethod(method),
    'http.request.method_original': knownMethod(method) === OTHER ? method : undefined,
    'http.request.resend_count': attempt > 1 ? attempt - 1 : undefined,
    'url.full': redactUrl(url),
    ...serverAttributes(target.url),
    'servehttp.proxy.target': target.name,
    'servehttp.proxy.hedge': isHedge || undefined,
  };
}
