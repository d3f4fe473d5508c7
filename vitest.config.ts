import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@servehttp\/([\w-]+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^#test\/(.+)$/, replacement: `${root}test/support/$1.ts` },
    ],
  },
  test: {
    include: ['{packages,test,examples,scripts}/**/*.test.ts'],
    // These need the registry: see `test:installs` and `test:release`.
    exclude: [...configDefaults.exclude, 'test/installs/**', 'test/release/**'],
    // Timeouts only catch hangs: no test judges speed, and a busy machine must not fail one.
    testTimeout: 30_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 10_000, interval: 10 } },
    execArgv: ['--expose-gc'],
    maxWorkers: 2,
  },
});
