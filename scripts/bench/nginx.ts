import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { reservePort } from '../reserve-port.ts';
import { serverAddress } from './network.ts';
import { isInstalled } from './processes.ts';

export const hasNginx = isInstalled('nginx');

/** Directives to add, by the block in which they stand. */
interface NginxSetup {
  http?: string;
  upstream?: string;
  /** Default: responses are passed on as they arrive. */
  location?: string;
  tls?: { key: string; cert: string };
}

const UNBUFFERED = 'proxy_buffering off; proxy_request_buffering off;';

/** Starts one nginx process as a reverse proxy, with keep-alive on both sides. */
export async function startNginx(targets: string[], setup: NginxSetup = {}) {
  const port = await reservePort();
  const directory = mkdtempSync(join(tmpdir(), 'servehttp-nginx-'));
  writeFileSync(join(directory, 'nginx.conf'), configuration(port, targets, setup));
  if (setup.tls) writeFileSync(join(directory, 'tls.pem'), `${setup.tls.cert}\n${setup.tls.key}`);

  const flags = ['-p', directory, '-c', 'nginx.conf', '-e', 'stderr'];
  const nginx = spawn('nginx', flags, { stdio: 'inherit' });
  process.on('exit', () => {
    nginx.kill('SIGKILL');
    rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  });
  for (let tries = 0; tries < 100; tries++) {
    if (await isListening(port)) return { port };
    await setTimeout(50);
  }
  throw new Error('nginx did not start');
}

function configuration(port: number, targets: string[], setup: NginxSetup): string {
  const { http = '', upstream = '', location = UNBUFFERED, tls } = setup;
  const servers = targets.map((target) => `server ${new URL(target).host};`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  return `
    daemon off; master_process off; pid nginx.pid; ${process.getuid?.() === 0 ? 'user root;' : ''}
    events { worker_connections 8192; }
    http {
      access_log off; keepalive_requests 100000000; client_max_body_size 0;
      ${temporary.map((name) => `${name}_temp_path ${name};`).join(' ')}
      ${http}
      upstream targets {
        ${upstream} ${servers.join(' ')} keepalive 1024; keepalive_requests 100000000;
      }
      server {
        listen ${serverAddress}:${port} backlog=4096 ${tls ? 'ssl' : ''};
        ${tls ? 'ssl_certificate tls.pem; ssl_certificate_key tls.pem; ssl_protocols TLSv1.3;' : ''}
        location / {
          proxy_pass http://targets; proxy_http_version 1.1; proxy_set_header Connection "";
          proxy_buffer_size 128k; proxy_buffers 4 128k;
          ${location}
        }
      }
    }`;
}

function isListening(port: number): Promise<boolean> {
  const socket = connect(port, serverAddress);
  return once(socket, 'connect').then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}
