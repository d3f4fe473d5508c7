// Sends one request through the gateway while a replica is overloaded, and prints its trace.
import { once } from 'node:events';
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import { SpanKind } from '@opentelemetry/api';
import { registerInstrumentations } from '@opentelemetry/instrumentation';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  type ReadableSpan,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { ServeHttpInstrumentation } from '@servehttp/otel';
import { listenOrExit } from '../listen.ts';
import { createGateway } from './gateway.ts';
import { createService } from './services.ts';

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
registerInstrumentations({
  instrumentations: [
    new HttpInstrumentation({
      ignoreIncomingRequestHook: (req) => req.url === '/health',
      // A server span's `server.port` is the one that the client asked for: the gateway's.
      startIncomingSpanHook: (req) => ({ 'network.local.port': req.socket.localPort }),
    }),
    new ServeHttpInstrumentation(),
  ],
});
// The HTTP instrumentation patches `node:http` when that is required, and not when it is imported.
const http: typeof import('node:http') = createRequire(import.meta.url)('node:http');

const names = new Map<unknown, string>();

async function listen(name: string, server: Server): Promise<string> {
  const port = await listenOrExit(server, 0);
  names.set(port, name);
  return `http://127.0.0.1:${port}`;
}

/** The first replica to be asked is the overloaded one, so the request always fails over. */
let hasRefused = false;
function createReplica(): Server {
  const [serve] = createService('users').listeners('request');
  return http.createServer((req, res) => {
    if (hasRefused || req.url === '/health') return serve?.(req, res);
    hasRefused = true;
    res.writeHead(503).end();
  });
}

function describe({ name, kind, attributes, duration }: ReadableSpan): string {
  const server = names.get(attributes['network.local.port'] ?? attributes['server.port']);
  const resendCount = attributes['http.request.resend_count'];
  const outcome = attributes['servehttp.cache.outcome'];
  const milliseconds = duration[0] * 1000 + duration[1] / 1e6;
  return [
    kind === SpanKind.CLIENT
      ? `${name} to ${server}`
      : `${server}: ${name} ${attributes['url.path']}`,
    attributes['http.response.status_code'],
    `${milliseconds.toFixed(1)} ms`,
    resendCount && `resend_count=${resendCount}`,
    outcome && `cache=${outcome}`,
  ]
    .filter(Boolean)
    .join('  ');
}

function printChildren(spans: ReadableSpan[], parentId: string | undefined, indent: string): void {
  const children = spans.filter((span) => span.parentSpanContext?.spanId === parentId);
  for (const span of children) {
    const isLast = span === children.at(-1);
    console.log(`${indent}${isLast ? '└─' : '├─'} ${describe(span)}`);
    printChildren(spans, span.spanContext().spanId, indent + (isLast ? '   ' : '│  '));
  }
}

process.env.LOG_LEVEL ??= 'silent';
const replicas = [createReplica(), createReplica()];
const users = await Promise.all(
  replicas.map((each, index) => listen(`replica ${index + 1}`, each)),
);
const gateway = createGateway({ users });
await (await fetch(`${await listen('gateway', gateway.server)}/users/7`)).text();

await gateway.shutDown();
await Promise.all(replicas.map((replica) => once(replica.close(), 'close')));

const startOf = ({ startTime }: ReadableSpan) => startTime[0] + startTime[1] / 1e9;
const spans = exporter.getFinishedSpans().toSorted((a, b) => startOf(a) - startOf(b));
console.log(`Trace ${spans[0]?.spanContext().traceId}`);
printChildren(spans, undefined, '');
