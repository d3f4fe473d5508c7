import { defineConfig } from 'vitest/config';
import suite from '../../vitest.config.ts';

export default defineConfig({
  resolve: suite.resolve,
  test: {
    ...suite.test,
    root: import.meta.dirname,
    include: ['*.test.ts'],
    globalSetup: 'prepare.ts',
    // Node loads the builds itself, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
