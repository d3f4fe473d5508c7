import type { IncomingHttpHeaders, RequestListener } from 'node:http';
import type { Server } from 'node:net';

/**
 * A file in `suites/` exports a list of these as its default. `npm run bench proxy` runs every file
 * whose name begins with "proxy". The file is loaded by every process, so it does no work at the top
 * and imports each peer inside its contender, where it adds to no one else's memory.
 */
export interface Scenario<Context = unknown> {
  name: string;
  /** The scenario is run once for each. Default: 32. */
  connections?: number | number[];
  request?: Load;
  /**
   * Starts what the contenders depend on, such as backends or Redis, in a process on the load
   * generator's core. Its result reaches each contender as JSON.
   */
  support?(): Promise<Context>;
  /** Begins a fault just after the load of each round has started, and returns how to end it. */
  fault?(context: Context): () => void;
  /** Milliseconds, where a round must be long. There are then only as many as `--seconds` allows. */
  roundLength?: number;
  /** Errors are expected, and are left out of the rate. */
  allowsFailures?: boolean;
  /** Ours first. Each runs in its own process, on the server's core, against the built packages. */
  contenders: Record<string, Contender<Context>>;
  /** Throws if a response is wrong. It is asked before and after the timing. */
  check(response: Sample, contender: string): void;
}

/** Returns a listener, a server that is not listening yet, or the port of a child process. */
export type Contender<Context = unknown> = {
  start(context: Context): Started | Promise<Started>;
}['start'];

type Started = RequestListener | Server | { port: number };

export interface Load {
  /** Default: GET. */
  method?: string;
  /** Default: '/'. */
  path?: string;
  headers?: Record<string, string>;
  body?: string;
  /** Replaces `{n}` in the path and the headers with a random whole number below this. */
  spread?: number;
  /** Connects over TLS, and accepts any certificate. */
  tls?: boolean;
  /** Requests a second, in place of as many as the server can answer. */
  rate?: number;
  /** Lua that defines wrk's `request()`, for a mix of requests. The checks use the options above. */
  script?: string;
}

export interface Sample {
  path: string;
  status: number;
  headers: IncomingHttpHeaders;
  /** As sent: not decoded. */
  body: Buffer;
}

/** Infers the context that `support` hands to the contenders. */
export const scenario = <Context>(definition: Scenario<Context>): Scenario => definition;
