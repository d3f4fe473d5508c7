import type { Duplex } from 'node:stream';
import type { HttpRequest, HttpResponse } from '@servehttp/core';
import type { UpstreamError } from '../errors.ts';
import type { RawHeaders } from '../http.ts';
import type { Settings } from '../options/settings.ts';
import type { OutgoingRequest } from '../request/outgoing.ts';
import type { Target } from '../targets/target.ts';
import type { UpstreamResponse } from '../transport/transport.ts';

/** The client's request that a response is for. */
export interface RequestContext {
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly settings: Settings;
  readonly outgoing: OutgoingRequest;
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

/** A body on its way to the client. */
export interface BodySource {
  readonly trailers: RawHeaders | undefined;
  readonly error: UpstreamError | undefined;
  readonly isComplete: boolean;
  /** Returns what has arrived since the last call. */
  take(): Buffer[];
  setPaused(isPaused: boolean): void;
}

/** A target's response, which is buffered until its reader takes it. */
export interface ResponseSource extends BodySource {
  readonly target: Target;
  readonly chunks: Buffer[];
  readonly heldBytes: number;
  /** The target's end of an accepted upgrade. */
  readonly tunnel: Duplex | undefined;
  /** Called for each change after the headers. It does its own pausing. */
  reader: { read(): void } | undefined;
  /** Discards the target's body, however much of it has arrived. */
  replaceBody(body: Buffer | undefined): void;
}
