import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, inject } from 'vitest';
import { node } from './commands.ts';
import { inOurVersions, packages } from './project.ts';

export const jestTools = [
  ...['jest@30', 'ts-jest@29', '@types/jest@30', 'supertest@7', '@types/supertest@6'],
  ...inOurVersions('typescript', '@types/node', 'express', '@types/express', 'zod'),
  ...inOurVersions('@opentelemetry/api', '@opentelemetry/sdk-trace-node'),
];

/**
 * Runs an app's tests as plain CommonJS under Jest with no settings, and as TypeScript under
 * ts-jest's preset. `scope` is what the packages are installed under.
 */
export async function expectJestToPass(project, scope) {
  const fixture = readFileSync(join(import.meta.dirname, 'fixtures/jest-app.ts'), 'utf8');
  const source = fixture
    .replaceAll("from '@servehttp/", `from '${scope}/`)
    .replace('redis://localhost', inject('redisUrl'));
  const compilerOptions = {
    module: 'commonjs',
    target: 'es2022',
    strict: true,
    esModuleInterop: true,
  };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(project, 'app.test.ts'), source);
  writeFileSync(join(project, 'app.test.js'), ts.transpile(source, compilerOptions));

  for (const args of [['app.test.js'], ['app.test.ts', '--preset=ts-jest']]) {
    const jest = ['node_modules/jest/bin/jest.js', '--json', '--testTimeout=60000'];
    const { testResults } = JSON.parse(await node(project, ...jest, ...args));
    const passed = testResults[0].assertionResults.filter(({ status }) => status === 'passed');
    expect(passed.map(({ title }) => title)).toEqual(packages.map(({ folder }) => folder));
  }
}
