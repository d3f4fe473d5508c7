import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { reservePort } from '#test/net';
import { gateway, plainHost, texts } from '../packages/proxy-retry/test/fixtures.ts';

const hasNginx = /http_v2_module/.test(String(spawnSync('nginx', ['-V']).stderr));
const PAGE = 'hello '.repeat(100);

/** A proxy in front of a real nginx, which answers every request with `PAGE`. */
async function behindProxy(options, listen = '', directives = '') {
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'servehttp-nginx-')), await reservePort()];
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
    http {
      ${paths.map((name) => `${name}_temp_path temp;`).join(' ')}
      access_log off; default_type text/html; gzip on; ${directives}
      server { listen 127.0.0.1:${port} ${listen}; return 200 "${PAGE}"; }
    }`,
  );
  const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf'], { stdio: 'ignore' });
  const exited = once(nginx, 'close');
  onTestFinished(async () => {
    nginx.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true });
  });
  const app = await gateway(plainHost, [`http://127.0.0.1:${port}`], { health: false, ...options });
  await expect.poll(async () => (await app.request('/')).status).toBe(200);
  return app;
}

describe.skipIf(!hasNginx)('an nginx target', () => {
  it.each([
    [{}, '', undefined],
    [{ via: false }, '', 'gzip'],
    [{}, 'gzip_proxied any;', 'gzip'],
  ])('with %j and "%s" has the encoding %s', async (options, directives, encoding) => {
    const app = await behindProxy(options, '', directives);
    const { headers } = await app.request('/', { headers: { 'accept-encoding': 'gzip' } });
    expect(headers['content-encoding']).toBe(encoding);
  });

  it('fails no POST over HTTP/2, though it sends GOAWAY after every 50', async () => {
    const directives = 'keepalive_requests 50; http2_max_concurrent_streams 8;';
    const app = await behindProxy({ protocol: 'h2' }, 'http2', directives);
    const client = () => texts(app, 25, { method: 'POST', body: 'a' });
    const pages = await Promise.all(Array.from({ length: 20 }, client));
    expect(new Set(pages.flat())).toEqual(new Set([PAGE]));
  });
});
