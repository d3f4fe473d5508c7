import { expect, it, vi } from 'vitest';
import { example, runExample } from '#test/manual';
import { reservePort } from '#test/net';

// Each test compiles a program first, which is slow on a busy machine.
vi.setConfig({ testTimeout: 120_000 });

it("runs the first example of retry-max's README", async () => {
  const port = await reservePort();
  await runExample(example('packages/retry-max/README.md'), { 3000: port });
  const response = await fetch(`http://127.0.0.1:${port}/stock`);
  expect(await response.text()).toBe('{"inStock":7,"attempt":3}');
});
