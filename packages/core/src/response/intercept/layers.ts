import type { Chunk, HttpResponse } from '../../types.ts';

/** The depth of the handler, and of any code that is not one of our layers. */
export const HANDLER = 2 ** 30 - 1;

/**
 * What the interceptors of one response know of each other. Each has a depth: the first one mounted
 * has 0 and is nearest the socket. They all share one `res`, so `caller` is how a patched method
 * tells whose call it is serving.
 *
 * Shared by all copies of `core` in a process: it may gain properties, but never change them.
 */
export interface Layers {
  count: number;
  /** The depth of the code that is running now. */
  caller: number;
  /** The least depth that has been given the headers, and the end. */
  headAt: number;
  endAt: number;
  /** The depth that took the response over. Callers deeper than that reach no one. */
  owner: number;
  /** Listeners of `onHeadersSent` that are still waiting. */
  awaitingHead?: (() => void)[];
  /** What the layers have computed from the body that is passing through `end` right now. */
  body?: SharedBody | undefined;
  /** The `end` of the layer that was mounted last. */
  lastEnd?: unknown;
}

export interface SharedBody {
  source: Chunk;
  bytes: Buffer | undefined;
  /** A layer's hook may have ended another response, whose bytes have taken the place of these. */
  isOverwritten: (() => boolean) | undefined;
  digest: string | undefined;
}

export const LAYERS = Symbol.for('servehttp.layers');

type Layered = HttpResponse & { [LAYERS]?: Layers };

export function layersOf(res: Layered): Layers {
  res[LAYERS] ??= {
    count: 0,
    caller: HANDLER,
    headAt: HANDLER,
    endAt: HANDLER,
    owner: HANDLER,
    body: undefined,
    lastEnd: undefined,
  };
  return res[LAYERS];
}

export function callAs<Result>(layers: Layers, depth: number, run: () => Result): Result {
  const previous = layers.caller;
  layers.caller = depth;
  try {
    return run();
  } finally {
    layers.caller = previous;
  }
}

/** Runs `read` with `headersSent` and `writableEnded` as Node has them, whatever a layer holds. */
export function callAsOutermost(res: Layered, read: () => void): void {
  const layers = res[LAYERS];
  if (layers) callAs(layers, 0, read);
  else read();
}

/** A property as Node has it, beneath whatever a layer defined on the response itself. */
export function nativeValue(res: HttpResponse, name: string): unknown {
  return Reflect.get(Object.getPrototypeOf(res), name, res);
}

const PROGRESS = { headersSent: 'headAt', writableEnded: 'endAt' } as const;

type Progress = keyof typeof PROGRESS;

/** True for a caller once it has passed on the headers or the end, though a layer holds them. */
export function progressOf(res: HttpResponse, name: Progress): boolean {
  const layers = layersOf(res);
  return layers[PROGRESS[name]] < layers.caller || nativeValue(res, name) === true;
}

// One getter for all responses, so that they keep sharing a hidden class.
const progressGetter = (name: Progress): PropertyDescriptor => ({
  configurable: true,
  get(this: HttpResponse) {
    return progressOf(this, name);
  },
});

const GETTERS = {
  headersSent: /* @__PURE__ */ progressGetter('headersSent'),
  writableEnded: /* @__PURE__ */ progressGetter('writableEnded'),
};

/** Records that the layer at `depth` holds back the headers or the end. */
export function recordProgress(res: HttpResponse, name: Progress, depth: number): void {
  const layers = layersOf(res);
  layers[PROGRESS[name]] = Math.min(layers[PROGRESS[name]], depth);
  if (!Object.hasOwn(res, name)) Object.defineProperty(res, name, GETTERS[name]);
}

/**
 * Calls `listener` once a layer has got the headers past all earlier middleware, which may add to
 * them. It is never called for a response that closes or is taken over before that.
 */
export function onHeadersSent(res: HttpResponse, listener: () => void): void {
  const layers = layersOf(res);
  layers.awaitingHead = [...(layers.awaitingHead ?? []), listener];
  announceHeaders(res, layers);
}

export function announceHeaders(res: HttpResponse, layers: Layers): void {
  if (!layers.awaitingHead || !nativeValue(res, 'headersSent')) return;
  for (const listener of layers.awaitingHead.splice(0)) listener();
}
