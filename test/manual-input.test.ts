import { expect, it, vi } from 'vitest';
import { example, runExample } from '#test/manual';
import { reservePort } from '#test/net';

// Each test compiles a program first, which is slow on a busy machine.
vi.setConfig({ testTimeout: 120_000 });

const form = { method: 'POST', body: new URLSearchParams({ name: 'Ada' }) };

it.each([
  ['bind', '/users/7?tag=new', form, 200, '{"id":7,"name":"Ada","tags":["new"]}'],
  ['respond', '/users', { headers: { accept: 'application/xml' } }, 200, '<name>Ada</name>'],
  ['recover', '/signup', {}, 409, '"detail":"That name is taken","code":"NAME_TAKEN"'],
  ['rate-limit', '/', {}, 200, 'hello'],
  ['mount', '/', {}, 200, 'hello hello'],
])("runs the example of @servehttp/%s's README", async (name, path, init, status, text) => {
  const port = await reservePort();
  await runExample(example(`packages/${name}/README.md`), { 3000: port });
  const response = await fetch(`http://127.0.0.1:${port}${path}`, init);
  expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(text)]);
});
