import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startProgram } from '#test/program';

describe.each([
  ['express', '1.1', []],
  ['fastify', '1.1', []],
  ['http', '1.1', []],
  ['http2', '2', ['--insecure']],
  ['h2c', '2', ['--http2-prior-knowledge']],
])('the stack on %s, asked by curl', (host, version, flags) => {
  let program;
  beforeAll(async () => {
    program = await startProgram('examples/hosts/main.ts', { args: [host], ready: /upload/ });
  });
  afterAll(() => program?.stop());

  function argumentsFor(path, more) {
    const [, url] = / at (\S+)/.exec(program.output());
    return ['--silent', '--show-error', '--noproxy', '*', ...flags, ...more, url + path];
  }

  async function curl(path, more = [], upload = undefined) {
    const running = promisify(execFile)('curl', argumentsFor(path, ['--include', ...more]));
    running.child.stdin.end(upload);
    const [head, body] = (await running).stdout.split('\r\n\r\n').slice(-2);
    const [, protocol, status] = /^HTTP\/(\S+) (\d+)/.exec(head);
    const header = (name) => new RegExp(`^${name}: (.*)$`, 'im').exec(head)?.[1];
    return { protocol, status: Number(status), header, body };
  }

  it('compresses a list once and then serves it from the cache', async () => {
    const gzipped = ['--compressed', '--header', 'Accept-Encoding: gzip'];
    await curl('/books', gzipped);
    const { protocol, header, body } = await curl('/books', gzipped);
    expect([protocol, header('content-encoding')]).toEqual([version, 'gzip']);
    expect(header('cache-status')).toContain('hit');
    expect(JSON.parse(body)).toHaveLength(100);
  });

  it('answers a reload with 304', async () => {
    const tag = (await curl('/', ['--compressed'])).header('etag');
    const again = await curl('/', ['--compressed', '--header', `If-None-Match: ${tag}`]);
    expect([again.status, again.body]).toEqual([304, '']);
  });

  it('hides a failed attempt', async () => {
    const { status, body } = await curl('/loans');
    expect([status, JSON.parse(body)]).toEqual([200, { loans: 42 }]);
  });

  it('keeps a compressed event stream live', async () => {
    const live = ['--no-buffer', '--compressed', '--header', 'Accept: text/event-stream'];
    const child = spawn('curl', argumentsFor('/clock', live));
    onTestFinished(() => void child.kill());
    let text = '';
    while (!text.includes('\n\n')) text += await once(child.stdout, 'data');
    expect(text).toMatch(/data: \{"time":/);
  });

  it.each([
    ['with a length', []],
    ['without one', ['--header', 'Transfer-Encoding: chunked']],
  ])('limits an upload %s', async (_how, more) => {
    const upload = (size) => curl('/upload', [...more, '--data-binary', '@-'], Buffer.alloc(size));
    expect(JSON.parse((await upload(2 ** 20)).body)).toEqual({ bytes: 2 ** 20 });
    expect((await upload(5_000_000)).status).toBe(413);
  });
});
