import { expect, it } from 'vitest';
import { installers, node } from './commands.ts';
import { createProject, inOurVersions, packages } from './project.ts';

it("records a failover's trace and metrics under OpenTelemetry's Node SDK", async () => {
  const project = createProject('node-sdk.cjs');
  const ours = packages.filter(({ folder }) => folder === 'otel' || folder === 'proxy-retry');
  const [instrumentation] = inOurVersions('@opentelemetry/instrumentation-http');
  // The two are released together, under one version.
  const sdk = instrumentation.replace('instrumentation-http', 'sdk-node');
  await installers.npm(project, ...ours.map(({ tarball }) => tarball), instrumentation, sdk);

  const { traces, metrics } = JSON.parse(await node(project, 'node-sdk.cjs'));
  // The gateway's span holds two attempts, and each of those holds its target's span.
  expect(traces).toEqual([[200, [503, [503]], [200, [200]]]]);
  expect(metrics).toEqual(
    expect.arrayContaining(['servehttp.proxy.attempt.duration', 'servehttp.proxy.retries']),
  );
});
