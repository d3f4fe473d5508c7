import { ignore } from '../../middleware/hooks.ts';
import {
  HANDLER,
  LAYERS,
  type Layers,
  layersOf,
  nativeValue,
} from '../../response/intercept/layers.ts';
import type { HttpResponse } from '../../types.ts';
import type { ReplayPair } from '../pair.ts';
import type { CallerTracker } from './callers.ts';
import type { Key } from './properties.ts';

/** How the first attempt failed, which decides whether it may still be using the client's pair. */
export type FirstAttemptEnd = 'finished' | 'passed-error' | 'timed-out';

/** When a caller that cannot be identified sees the retry's value of a property. */
export type Visibility = 'always' | 'once-sent' | 'never';

/** The retry that is running. */
interface Retry {
  pair: ReplayPair;
  /** Whether it has called a function that earlier middleware put on the response. */
  hasCalledHelper?: boolean;
  /** Whether its body is being written through the client's response. */
  writesThroughClient?: boolean;
  /** Its handler ended the client's response, and that call was left with the first attempt. */
  onStaleEnd?(): void;
}

const HEADER_MEMBERS: Key[] = [
  'statusCode',
  'statusMessage',
  'writeHead',
  'setHeader',
  'setHeaders',
  'appendHeader',
  'removeHeader',
];

/** These take effect at once, even on a response whose headers and body are held back. */
const IMMEDIATE_MEMBERS: Key[] = [
  'writeContinue',
  'writeProcessing',
  'writeEarlyHints',
  'writeInformation',
  'destroy',
  'setTimeout',
];

/** The members of Node's response that `memberTarget` decides on. */
export const responseMembers = (): Key[] => [
  LAYERS,
  ...HEADER_MEMBERS,
  ...IMMEDIATE_MEMBERS,
  ...['getHeader', 'getHeaders', 'getHeaderNames', 'getRawHeaderNames', 'hasHeader'],
  ...['headersSent', 'writableEnded', 'writableNeedDrain'],
  ...['flushHeaders', 'write', 'end', 'addTrailers', 'on', 'once', 'off', 'removeListener'],
];

/**
 * Decides which attempt a use of the client's pair belongs to. The first attempt holds that pair
 * too, so a use that is likely to be its own is left with it: then there is no target.
 */
export class Attribution {
  current: Retry | undefined;
  /** Set once the current attempt's response is being sent. */
  view: HttpResponse | undefined;
  readonly #res: HttpResponse;
  readonly #layers: Layers;
  readonly #tracker: CallerTracker;
  readonly #firstEnd: FirstAttemptEnd;

  constructor(res: HttpResponse, tracker: CallerTracker, firstEnd: FirstAttemptEnd) {
    this.#res = res;
    this.#layers = layersOf(res);
    this.#tracker = tracker;
    this.#firstEnd = firstEnd;
  }

  /** Whose properties the caller sees. */
  stateTarget(visibility: Visibility): ReplayPair | undefined {
    const { caller } = this.#tracker;
    if (!this.current || caller?.role === 'first') return undefined;
    if (caller) return caller.role === 'sender' ? this.current.pair : caller.pair;
    const isShared = visibility === 'always' || (visibility === 'once-sent' && this.view);
    return isShared && this.#firstEnd !== 'timed-out' ? this.current.pair : undefined;
  }

  /** Where a use of one of Node's members of the response goes. */
  memberTarget(key: Key): object | undefined {
    const { current } = this;
    const { caller } = this.#tracker;
    const isOwnLayer = this.#layers.caller < HANDLER;
    if (isOwnLayer || caller?.role === 'first') return undefined;
    if (!current) return this.#firstTarget(key);
    if (caller?.role === 'sender') {
      // Earlier middleware that passes the response on later may still set headers.
      const isOpen = HEADER_MEMBERS.includes(key) && !nativeValue(this.#res, 'headersSent');
      return isOpen ? this.view : undefined;
    }

    const isRetry = caller
      ? caller.role === 'helper' || this.#firstEnd === 'finished'
      : this.#isHelperAwaited(current);
    if (isRetry) {
      const { pair } = caller ?? current;
      if (key === 'write' && pair === current.pair) current.writesThroughClient = true;
      return pair.res;
    }
    if (caller && key === 'end' && this.#firstEnd === 'passed-error') current.onStaleEnd?.();
    return this.#firstTarget(key);
  }

  /** The first attempt's calls stay on the client's response, unless the client would notice them. */
  #firstTarget(key: Key): object | undefined {
    return IMMEDIATE_MEMBERS.includes(key) && !this.view ? { [key]: ignore } : undefined;
  }

  /** Queues and connection pools lose the async context of a helper that waits for them. */
  #isHelperAwaited({ pair, hasCalledHelper, writesThroughClient }: Retry): boolean {
    if (!hasCalledHelper || this.#firstEnd === 'timed-out' || pair.socket.destroyed) return false;
    return !pair.res.writableEnded && (!this.view || writesThroughClient === true);
  }
}
