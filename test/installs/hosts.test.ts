// Runs the recipes of docs/hosts.md as they are written, but on free ports.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { createClient } from '../support/client.ts';
import { codeBlocks } from '../support/manual.ts';
import { listen, reservePort } from '../support/net.ts';
import { installers, node } from './commands.ts';
import { createProject, inOurVersions, packages, tsc } from './project.ts';

const NEST = ['common', 'core', 'platform-express', 'platform-fastify'].map(
  (name) => `@nestjs/${name}@12`,
);
const HOSTS = [
  ...inOurVersions('express', 'fastify', 'serverless-http', '@types/node'),
  ...[...NEST, 'koa@3', 'hono@4', '@hono/node-server@2', 'polka@0.5', 'bun@1'],
];

const project = createProject('lambda.mjs');

beforeAll(() => installers.npm(project, ...packages.map(({ tarball }) => tarball), ...HOSTS));

function recipe(heading) {
  const [{ language, code }] = codeBlocks('docs/hosts.md', heading);
  return { isTypeScript: language === 'typescript', code };
}

/** The recipes have no route that fails, so the test adds one to the end of the stack. */
const FLAKY_ROUTE = `
let runs = 0;
stack.push((req, res, next) =>
  req.url === '/flaky' ? res.writeHead(++runs === 1 ? 503 : 200).end('run ' + runs) : next(),
);`;

/** Of the two targets, the first is down and the second echoes. */
async function writeRecipe(heading, port) {
  const echo = http.createServer((req, res) => req.pipe(res));
  const stack = recipe('The stack')
    .code.replace(':3001', `:${await reservePort()}`)
    .replace(":3002'", `:${await listen(echo)}'`);
  writeFileSync(join(project, 'stack.mjs'), stack + FLAKY_ROUTE);

  const { isTypeScript, code } = recipe(heading);
  const onLoopback = code
    .replace('listen(3000)', `listen(${port}, '127.0.0.1')`)
    .replace('port: 3000', `port: ${port}, host: '127.0.0.1'`);
  writeFileSync(join(project, isTypeScript ? 'server.mts' : 'server.mjs'), onLoopback);
  if (!isTypeScript) return;
  writeFileSync(
    join(project, 'stack.d.mts'),
    "export const stack: import('@servehttp/mount').Handler[];",
  );
  const flags =
    '--strict --skipLibCheck --experimentalDecorators --module nodenext --target es2023';
  await node(project, tsc, ...flags.split(' '), 'server.mts');
}

async function start([command, ...args], port) {
  const child = spawn(command, args, { cwd: project, env: { ...process.env, DO_NOT_TRACK: '1' } });
  const exited = once(child, 'close');
  onTestFinished(() => child.kill('SIGKILL') && exited);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  const { request } = createClient(port);
  const isUp = () =>
    request('/hello?ready').then(
      () => 'up',
      () => output,
    );
  await expect.poll(isUp, { timeout: 60_000, interval: 100 }).toBe('up');
  return { request, output: () => output };
}

const onNode = () => [process.execPath, 'server.mjs'];
const onBun = () => [join(project, 'node_modules/.bin/bun'), '--no-install', 'server.mjs'];
const onLambda = (port) => [process.execPath, 'lambda.mjs', './server.mjs', port];

it.each([
  ['Express', onNode],
  ['Fastify', onNode],
  ["Node's own servers", onNode],
  ['NestJS on Express', onNode],
  ['NestJS on Fastify', onNode],
  ['Koa', onNode],
  ['Hono on Node', onNode],
  ['Polka', onNode],
  ["Node's own servers", onBun],
  ['AWS Lambda, with serverless-http', onLambda],
])('runs the recipe for %s: %o', async (heading, command) => {
  const port = await reservePort();
  await writeRecipe(heading, port);
  const { request, output } = await start(command(port), port);

  const headers = { 'accept-encoding': 'gzip, identity;q=0' };
  const miss = await request('/hello', { headers });
  const hit = await request('/hello', { headers });
  for (const { body } of [miss, hit])
    expect(JSON.parse(gunzipSync(body))).toEqual({ hello: 'world' });
  expect(hit.headers['cache-status']).toContain('hit');
  const conditional = { ...headers, 'if-none-match': hit.headers.etag };
  expect((await request('/hello', { headers: conditional })).status).toBe(304);

  // It is larger than the frameworks' own parsers allow by default.
  const json = JSON.stringify({ text: 'a'.repeat(500_000) });
  const post = (body) =>
    request('/api/echo', { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  for (let count = 0; count < 2; count++) expect((await post(json)).text === json).toBe(true);
  expect((await post(json.repeat(3))).status).toBe(413);

  if (command !== onLambda) expect((await request('/flaky')).text).toBe('run 2');

  for (let count = 0; count < 100; count++) await request('/hello');
  expect(JSON.parse((await request('/hello')).text)).toMatchObject({
    status: 429,
    code: 'ERR_RATE_LIMIT_EXCEEDED',
  });
  expect(output()).not.toMatch(/error/i);
});
