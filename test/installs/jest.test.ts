import { it } from 'vitest';
import { installers } from './commands.ts';
import { expectJestToPass, jestTools } from './jest.ts';
import { createProject, packages } from './project.ts';

it("passes an app's tests under Jest and ts-jest, from the tarballs", async () => {
  const project = createProject();
  await installers.npm(project, ...packages.map(({ tarball }) => tarball), ...jestTools);
  await expectJestToPass(project, '@servehttp');
});
