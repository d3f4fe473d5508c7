import { beforeAll, expect, it } from 'vitest';
import { installers, node } from './commands.ts';
import { createProject, inOurVersions, packages, tsc } from './project.ts';

const hosts = ['express', 'fastify', '@fastify/middie', '@types/express', 'zod', 'ioredis'];
const project = createProject('hosts.mts', 'required.cts');

beforeAll(() =>
  installers.npm(project, ...packages.map(({ tarball }) => tarball), ...inOurVersions(...hosts)),
);

it.each([20, 24])(
  'mounts on every host in strict TypeScript, with the types of Node %i',
  async (major) => {
    await installers.npm(project, `@types/node@${major}`);
    const flags =
      '--noEmit --strict --exactOptionalPropertyTypes --module nodenext --target es2023';
    // Libraries are checked too, or an error in our declarations would turn into a silent `any`.
    expect(await node(project, tsc, ...flags.split(' '), 'hosts.mts', 'required.cts')).toBe('');
  },
);
