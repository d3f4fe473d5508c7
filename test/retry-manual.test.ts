import { expect, it } from 'vitest';
import { example, runExample } from '#test/manual';
import { reservePort } from '#test/net';

it("runs the first example of retry-max's README", async () => {
  const port = await reservePort();
  await runExample(example('packages/retry-max/README.md'), { 3000: port });
  const response = await fetch(`http://127.0.0.1:${port}/stock`);
  expect(await response.text()).toBe('{"inStock":7,"attempt":3}');
});
