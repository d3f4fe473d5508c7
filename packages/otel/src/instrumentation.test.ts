import { hasSubscribers } from 'node:diagnostics_channel';
import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { instrument, startApp, startProxy, startTarget, traced } from '../test/sdk.ts';
import { ServeHttpInstrumentation } from './index.ts';

const [host] = hosts;
const isSubscribed = () => hasSubscribers('servehttp:proxy-retry:attempt-start');

it('subscribes only while it is enabled, and only once', async () => {
  expect(new ServeHttpInstrumentation({ enabled: false }).getConfig().enabled).toBe(false);
  expect(isSubscribed()).toBe(false);

  const otel = instrument({ enabled: false });
  otel.instrumentation.enable();
  const target = await startTarget();
  const app = await startApp(host, [startProxy([target])]);
  await app.request('/');
  await otel.clientSpans(1);

  otel.instrumentation.disable();
  expect(isSubscribed()).toBe(false);
  await app.request('/', { headers: traced() });
  expect(target.seen[1]).toMatchObject(traced());
  await otel.clientSpans(1);
});

it('serves requests when a sampler throws', async () => {
  const sampler = {
    shouldSample() {
      throw new Error('On purpose');
    },
  };
  instrument().instrumentation.setTracerProvider(new NodeTracerProvider({ sampler }));
  const app = await startApp(host, [startProxy([await startTarget()])]);
  expect((await app.request('/')).text).toBe('hello');
});

it('refuses a bad option', () => {
  expect(() => new ServeHttpInstrumentation({ maxTargets: -1 })).toThrow(
    /@servehttp\/otel.*maxTargets/,
  );
  expect(() => new ServeHttpInstrumentation({ maxTarget: 1 })).toThrow(TypeError);
});
