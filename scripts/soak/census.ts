import { readdirSync } from 'node:fs';
import { ServerResponse } from 'node:http';
import { Http2ServerResponse } from 'node:http2';
import v8 from 'node:v8';

/** What a process holds on to. */
export interface Census {
  /** Heap and buffers. */
  megabytes: number;
  /** Open file descriptors, of which only sockets come and go. */
  sockets: number;
  timers: number;
  responses: number;
}

const Timeout = setTimeout(() => {}).constructor;

/** Collects garbage and counts what is left, so it also finds timers that keep no process alive. */
const countLive = (kind: unknown) =>
  (v8 as unknown as { queryObjects(kind: unknown): number }).queryObjects(kind);

export function takeCensus(): Census {
  const timers = countLive(Timeout);
  const responses = countLive(ServerResponse) + countLive(Http2ServerResponse);
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const megabytes = Math.round((heapUsed + arrayBuffers) / 2 ** 20);
  return { megabytes, sockets: readdirSync('/dev/fd').length, timers, responses };
}

/** Compiled code and bounded memories go on filling a little, and a probe may be under way. */
const SLACK: Census = { megabytes: 8, sockets: 3, timers: 6, responses: 2 };

/** The counts that have not come back to their baseline. */
export function leaksSince(baseline: Census, now: Census): string[] {
  return (Object.keys(SLACK) as (keyof Census)[])
    .filter((name) => now[name] > baseline[name] + SLACK[name])
    .map((name) => `${name} went from ${baseline[name]} to ${now[name]}`);
}
