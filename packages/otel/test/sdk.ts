// The real SDK and HTTP instrumentation, exporting to memory.
import { createRequire, syncBuiltinESMExports } from 'node:module';
import { SpanKind } from '@opentelemetry/api';
import { registerInstrumentations } from '@opentelemetry/instrumentation';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import {
  AggregationTemporality,
  InMemoryMetricExporter,
  MeterProvider,
  PeriodicExportingMetricReader,
} from '@opentelemetry/sdk-metrics';
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { proxyRetry } from '@servehttp/proxy-retry';
import { expect, onTestFinished } from 'vitest';
import { serve } from '#test/hosts';
import { reservePort } from '#test/net';
import { ServeHttpInstrumentation } from '../src/index.ts';

const exporter = new InMemorySpanExporter();
const tracerProvider = new NodeTracerProvider({
  spanProcessors: [new SimpleSpanProcessor(exporter)],
});
tracerProvider.register();

/** The tests' own clients and targets stand for other processes, so they are not traced. */
const targetPorts = new Set();
const appPorts = new Set();
registerInstrumentations({
  instrumentations: [
    new HttpInstrumentation({
      ignoreIncomingRequestHook: (req) => targetPorts.has(req.socket.localPort),
      ignoreOutgoingRequestHook: ({ port }) => appPorts.has(Number(port)),
    }),
  ],
});
// The instrumentation patches `node:http` when that is required.
const http = createRequire(import.meta.url)('node:http');
syncBuiltinESMExports();

export const tracer = tracerProvider.getTracer('test');

export const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';
export const CALLER_ID = '00f067aa0ba902b7';
export const traced = (traceId = TRACE_ID) => ({ traceparent: `00-${traceId}-${CALLER_ID}-01` });

export const idOf = (span) => span.spanContext().spanId;
export const parentOf = (span) => span.parentSpanContext?.spanId;

/** Registers the instrumentation until the test ends. */
export function instrument(config?) {
  exporter.reset();
  const metrics = new InMemoryMetricExporter(AggregationTemporality.CUMULATIVE);
  const reader = new PeriodicExportingMetricReader({ exporter: metrics });
  const meterProvider = new MeterProvider({ readers: [reader] });
  const instrumentation = new ServeHttpInstrumentation(config);
  onTestFinished(registerInstrumentations({ instrumentations: [instrumentation], meterProvider }));
  onTestFinished(() => meterProvider.shutdown());

  const finished = (filter) => exporter.getFinishedSpans().filter(filter);

  /** Waits until exactly `count` spans that pass the filter have ended. */
  async function spans(count, filter) {
    await expect.poll(() => finished(filter)).toHaveLength(count);
    return finished(filter);
  }

  /** A metric's data points, each as its attributes and its `value` or, for a histogram, count. */
  async function points(name) {
    await reader.forceFlush();
    const scopes = metrics.getMetrics().at(-1)?.scopeMetrics ?? [];
    const metric = scopes
      .flatMap((scope) => scope.metrics)
      .find((each) => each.descriptor.name === name);
    return (metric?.dataPoints ?? []).map(({ attributes, value }) => ({
      ...attributes,
      value: value.count ?? value,
    }));
  }

  return {
    instrumentation,
    points,
    finished,
    named: (name, count = 1) => spans(count, (span) => span.name === name),
    clientSpans: (count) => spans(count, (span) => span.kind === SpanKind.CLIENT),
    serverSpans: (count) => spans(count, (span) => span.kind === SpanKind.SERVER),
  };
}

export async function startApp(host, middlewares, handler?) {
  const app = await host.serve(middlewares, handler);
  targetPorts.delete(app.port);
  appPorts.add(app.port);
  return app;
}

/** A target that keeps the headers of its requests in `seen`. */
export async function startTarget(handler = (_req, res) => res.end('hello')) {
  const seen = [];
  const target = await serve(
    http.createServer((req, res) => {
      seen.push(req.headers);
      handler(req, res);
    }),
  );
  appPorts.delete(target.port);
  targetPorts.add(target.port);
  return { ...target, seen };
}

export async function deadTarget() {
  const port = await reservePort();
  return { port, url: `http://127.0.0.1:${port}` };
}

/** A proxy that tries its targets in their order. */
export function startProxy(targets, options = {}) {
  const proxy = proxyRetry({
    targets: targets.map(({ url }) => url),
    balancer: { pick: (candidates) => candidates[0] },
    ...options,
  });
  onTestFinished(() => proxy.close({ timeout: 1 }));
  return proxy;
}
