import net from 'node:net';
import { expect, it } from 'vitest';
import { listen } from '#test/net';
import { startProgram } from '#test/program';

it.each(['catalogue', 'hosts'])('the %s example names a busy port in one line', async (name) => {
  const port = await listen(net.createServer());
  const env = { PORT: String(port) };
  const program = await startProgram(`examples/${name}/main.ts`, { env, ready: /^Port .*\n/m });
  expect((await program.exited)[0]).toBe(1);
  expect(program.output().match(/^(?!\(node:|\(Use ).+/gm)).toEqual([
    `Port ${port} is already in use. Set PORT to another, or to 0 for any free port.`,
  ]);
});
