import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { publicPackages, repositoryRoot } from '../../scripts/packages.ts';
import { node } from './commands.ts';

export const packages = publicPackages().map((found) => ({
  ...found,
  tarball: join(
    inject('scratch'),
    `tarballs/servehttp-${found.folder}-${found.manifest.version}.tgz`,
  ),
}));

const { devDependencies } = JSON.parse(readFileSync(join(repositoryRoot, 'package.json'), 'utf8'));

/** Libraries to install, in the versions that the repository itself uses. */
export const inOurVersions = (...names) => names.map((name) => `${name}@${devDependencies[name]}`);

export const tsc = join(repositoryRoot, 'node_modules/typescript/bin/tsc');

/** A new project with nothing installed, and copies of some of the files in `fixtures`. */
export function createProject(...fixtures) {
  const project = mkdtempSync(join(inject('scratch'), 'project-'));
  writeFileSync(join(project, 'package.json'), '{ "name": "user", "private": true }');
  for (const name of fixtures) {
    cpSync(join(import.meta.dirname, 'fixtures', name), join(project, name));
  }
  return project;
}

/** What `fixtures/serve.cjs` must be answered for each package. */
const answers = {
  bind: { status: 200, text: 'page 7' },
  'body-limit': { status: 413 },
  cache: { headers: { 'cache-status': expect.stringContaining('hit') }, text: 'run 1' },
  etag: { headers: { etag: expect.stringMatching(/^"/) } },
  gzip: { headers: { 'content-encoding': 'gzip' }, text: 'hello' },
  mount: { status: 404 },
  otel: { status: 200, text: '@servehttp/otel' },
  'proxy-retry': { status: 200, text: 'from the target' },
  'rate-limit': { status: 429 },
  recover: { status: 500, headers: { 'content-type': expect.stringContaining('problem+json') } },
  redis: { status: 200, text: 'false' },
  respond: { status: 200, text: '{"id":1}' },
  'retry-max': { status: 200, text: 'attempt 2' },
};

export async function expectToServe(project, specifier) {
  const expected = answers[specifier.split('/')[1]];
  for (const loader of ['import', 'require']) {
    const answer = await node(project, 'serve.cjs', loader, specifier, inject('redisUrl'));
    expect(JSON.parse(answer), `${loader} ${specifier}`).toMatchObject(expected);
  }
}
