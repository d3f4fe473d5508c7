import type { Duplex } from 'node:stream';
import type { HttpRequest, HttpResponse } from '@servehttp/core';
import type { Settings } from '../options/settings.ts';
import type { Target } from '../targets/target.ts';
import type { UpstreamRequest, UpstreamResponse } from '../transport/transport.ts';
import type { BufferedBody } from './buffered-body.ts';

/** The client's request that a response is for. */
export interface RequestContext {
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly settings: Settings;
  readonly isOver: boolean;
  /** Releases everything. An attempt that is still open is cancelled. */
  end(): void;
  fail(error: Error): void;
  /** Adds the sticky cookie for the target that answered, if one is needed. */
  pin(target: Target, response: UpstreamResponse): void;
  /** Calls `listener`, perhaps at once, when the proxy begins to close. */
  onShutdown(listener: () => void): void;
  /** Runs a user's hook under the deadline. Neither callback runs once the request is over. */
  runHook<Value>(
    hook: () => Value | PromiseLike<Value>,
    onValue: (value: Value) => void,
    onError?: (error: Error) => void,
  ): void;
}

/** The attempt that won, and its response's body. */
export interface ResponseSource extends BufferedBody {
  readonly target: Target;
  /** As it was sent, after `modifyRequest`. */
  readonly request: UpstreamRequest;
  /** The target's end of an accepted upgrade. */
  readonly tunnel: Duplex | undefined;
  /** Discards the target's body, however much of it has arrived. */
  replaceBody(body: Buffer | undefined): void;
}
