import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { buildDirectory } from './build.ts';
import { pinned } from './processes.ts';
import type { Load, Sample } from './suite.ts';

/** One request of a load, to check the answer. */
export function sample(port: number, load: Load): Promise<Sample> {
  const number = String(Math.floor(Math.random() * (load.spread ?? 1)));
  const fill = (text: string) => text.replaceAll('{n}', number);
  const path = fill(load.path ?? '/');
  const headers = JSON.parse(fill(JSON.stringify(load.headers ?? {})));
  return new Promise((resolve, reject) => {
    const signal = AbortSignal.timeout(30_000);
    const options = { host: '127.0.0.1', port, method: load.method, path, headers, signal };
    request({ ...options, agent: false }, (response) => {
      const head = { path, status: response.statusCode ?? 0, headers: response.headers };
      buffer(response).then((body) => resolve({ ...head, body }), reject);
    })
      .on('error', reject)
      .end(load.body);
  });
}

export interface Timing {
  requests: number;
  microseconds: number;
  p99Microseconds: number;
  failures: number;
}

export async function runWrk(port: number, load: Load, connections: number, milliseconds: number) {
  const script = join(buildDirectory, 'load.lua');
  writeFileSync(script, luaScript(load));
  const flags = ['-t1', `-c${connections}`, '-d60s', '--timeout', '30s', '-s', script];
  const command = pinned('load', ['wrk', ...flags, `http://127.0.0.1:${port}`]);
  const running = promisify(execFile)(...command);
  // wrk counts in whole seconds, but reports as usual when it is interrupted.
  running.child.stdout?.once('data', () => {
    setTimeout(() => running.child.kill('SIGINT'), milliseconds);
  });
  const { stdout } = await running;
  return JSON.parse(stdout.slice(stdout.lastIndexOf('{'))) as Timing;
}

const luaString = (text: string) => `[=====[${text}]=====]`;

function luaScript({ method = 'GET', path = '/', headers = {}, body, spread }: Load): string {
  const fields = Object.entries(headers).map(
    ([name, value]) => `wrk.headers["${name}"] = ${luaString(value)}`,
  );
  const varying = `
    local template
    function init() math.randomseed(os.time()); template = wrk.format() end
    function request() return (template:gsub("{n}", math.random(0, ${spread} - 1))) end`;
  return `
    wrk.method = "${method}"
    wrk.path = ${luaString(path)}
    ${body === undefined ? '' : `wrk.body = ${luaString(body)}`}
    ${fields.join('\n')}
    ${spread ? varying : ''}
    function setup() io.write('starting'); io.flush() end
    function done(summary, latency)
      local errors = summary.errors
      io.write(string.format('{"requests":%d,"microseconds":%d,"p99Microseconds":%d,"failures":%d}',
        summary.requests, summary.duration, latency:percentile(99),
        errors.connect + errors.read + errors.write + errors.status + errors.timeout))
    end`;
}
