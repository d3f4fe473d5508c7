import type { Server } from 'node:http';
import type { HttpRequest } from '../types.ts';

/** Shared by all copies of `core` in a process: it may gain properties, but never change them. */
export interface Replay {
  /** The request that this one repeats, which may be a replay itself. */
  original: HttpRequest;
  owner: object;
  context: unknown;
  server: Server | undefined;
}

// A mark in memory, because a client could send any header.
const REPLAY = Symbol.for('servehttp.replay');

type Marked = HttpRequest & { [REPLAY]?: Replay };

export function markReplay(req: Marked, replay: Replay): void {
  req[REPLAY] = replay;
}

/** Set if one of our middlewares made this request, and no client did. */
export const replayOf = (req: Marked): Replay | undefined => req[REPLAY];

/** The context that `owner` gave to this replay, or to one that it descends from. */
export function replayContext<Context>(req: HttpRequest, owner: object): Context | undefined {
  for (let replay = replayOf(req); replay; replay = replayOf(replay.original)) {
    if (replay.owner === owner) return replay.context as Context;
  }
  return undefined;
}
