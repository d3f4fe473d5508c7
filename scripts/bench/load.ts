import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { buildDirectory } from './build.ts';
import { onLoadSide, serverAddress } from './network.ts';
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
    const options = { host: serverAddress, port, method: load.method, path, headers, signal };
    const { request } = load.tls ? https : http;
    request({ ...options, agent: false, rejectUnauthorized: false }, (response) => {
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
  p90Microseconds: number;
  p99Microseconds: number;
  failures: number;
}

/** At a fixed rate, requests wait this many milliseconds for all the connections to be made. */
export const connectingTime = (load: Load, connections: number): number =>
  load.rate ? 300 + 4 * connections : 0;

/** A fault begins this many milliseconds into the load, when every connection is busy. */
const FAULT_DELAY = 30;

export async function runWrk(
  port: number,
  load: Load,
  connections: number,
  milliseconds: number,
  fault?: () => () => void,
) {
  const script = join(buildDirectory, 'load.lua');
  writeFileSync(script, luaScript(load) + pacing(load, connections));
  const flags = ['-t1', `-c${connections}`, '-d60s', '--timeout', '30s', '-s', script];
  const url = `${load.tls ? 'https' : 'http'}://${serverAddress}:${port}`;
  const command = pinned('load', onLoadSide(['wrk', ...flags, url]));
  const connecting = connectingTime(load, connections);
  const running = promisify(execFile)(...command);
  let endFault: (() => void) | undefined;
  // wrk counts in whole seconds, but reports as usual when it is interrupted.
  running.child.stdout?.once('data', () => {
    setTimeout(() => running.child.kill('SIGINT'), connecting + milliseconds);
    setTimeout(() => (endFault = fault?.()), connecting + FAULT_DELAY);
  });
  const { stdout } = await running.finally(() => endFault?.());
  const timing: Timing = JSON.parse(stdout.slice(stdout.lastIndexOf('{')));
  return { ...timing, microseconds: timing.microseconds - connecting * 1000 };
}

/**
 * Each connection pauses for a random time before each request, so arrivals are independent. The
 * first pauses all count from one moment, however long each handshake took.
 */
function pacing(load: Load, connections: number): string {
  if (!load.rate) return '';
  return `
    local ffi = require 'ffi'
    ffi.cdef 'int gettimeofday(long *time, void *zone);'
    local time = ffi.new 'long[2]'
    local function now()
      ffi.C.gettimeofday(time, nil)
      return tonumber(time[0]) * 1000 + tonumber(time[1]) / 1000
    end
    local start = now() + ${connectingTime(load, connections)}
    function delay()
      local pause = -math.log(1 - math.random()) * ${(connections / load.rate) * 1000}
      return math.floor(pause + math.max(0, start - now()))
    end`;
}

const luaString = (text: string) => `[=====[${text}]=====]`;

function luaScript(load: Load): string {
  const { method = 'GET', path = '/', headers = {}, body, spread, script = '' } = load;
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
    ${spread ? varying : script}
    function setup() io.write('starting'); io.flush() end
    function done(summary, latency)
      local errors = summary.errors
      io.write(string.format('{"requests":%d,"microseconds":%d,"p90Microseconds":%d,"p99Microseconds":%d,"failures":%d}',
        summary.requests, summary.duration, latency:percentile(90), latency:percentile(99),
        errors.connect + errors.read + errors.write + errors.status + errors.timeout))
    end`;
}
