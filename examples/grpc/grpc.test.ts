import net from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { listen } from '#test/net';
import { startProgram } from '#test/program';
import { connect } from './greeter.ts';

it('balances calls, fails none during restarts, and goes on serving', async () => {
  const program = await startProgram('examples/grpc/main.ts', { ready: /Greeter\/Greet/ });
  onTestFinished(program.stop);
  const output = program.output();
  expect(output).toMatch(/Ada \(from (\w+)\)\s+Hello, Grace \(from (?!\1)/);
  expect(output).toMatch(/Alan \(from (\w+)\)\s+Hello, Edsger \(from \1\)/);
  expect(output).toContain('INVALID_ARGUMENT: A name is required');
  expect(output).toMatch(/green has restarted\s+[1-9]\d* calls, 0 failed/);

  const client = connect(Number(/127\.0\.0\.1:(\d+)/.exec(output)[1]));
  onTestFinished(client.close);
  expect(await client.greet({ name: 'Barbara' })).toMatchObject({ text: 'Hello, Barbara' });
});

it('names a busy port in one line', async () => {
  const port = await listen(net.createServer());
  const starting = startProgram('examples/grpc/main.ts', { env: { PORT: port }, ready: /listens/ });
  await expect(starting).rejects.toThrow(
    new RegExp(`exited:\\nPort ${port} is already in use.*\\n$`),
  );
});
