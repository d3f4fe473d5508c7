import type { HttpResponse } from '../../types.ts';
import { isHttp2Response } from '../state.ts';
import { layersOf, nativeValue, progressOf } from './layers.ts';
import { callbackOf, HEADER_SETTERS, wrapMethod } from './methods.ts';

/** After this many bytes, a muted writer is told to wait, or an endless one would spin. */
const MUTED_BYTES = 1024 * 1024;

const MUTED_METHODS = [
  'writeHead',
  'writeHeader',
  'setHeaders',
  'flushHeaders',
  'writeEarlyHints',
  'writeProcessing',
  'writeInformation',
  'writeContinue',
  'addTrailers',
  'setTrailer',
  'createPushResponse',
  'setTimeout',
  'cork',
  'destroy',
];

const STATE = Symbol('servehttp.muted');

interface MuteState {
  isMuted(): boolean;
  /** As far as the muted code knows. */
  hasEnded: boolean;
  /** Listeners of 'finish' or 'close' are running. */
  isReporting: boolean;
  statusCode: unknown;
  statusMessage: unknown;
}

type Muted = HttpResponse & { [STATE]: MuteState };

const statusAccessor = (name: 'statusCode' | 'statusMessage'): PropertyDescriptor => ({
  configurable: true,
  get(this: Muted) {
    return this[STATE][name];
  },
  set(this: Muted, value) {
    if (this[STATE].isMuted()) return;
    // HTTP/2 keeps the status behind an accessor of its own.
    if (isHttp2Response(this)) Reflect.set(Object.getPrototypeOf(this), name, value, this);
    this[STATE][name] = value;
  },
});

// Were the handler told that headers are out, Express would meet its late error by destroying the
// socket. Loggers, which look when the response finishes, are told what really happened.
const progressAccessor = (name: 'headersSent' | 'writableEnded'): PropertyDescriptor => ({
  configurable: true,
  get(this: Muted) {
    const { isReporting, isMuted, hasEnded } = this[STATE];
    if (isReporting) return nativeValue(this, name);
    return isMuted() ? hasEnded : progressOf(this, name);
  },
});

// V8 keeps accessors in its old generation. Closures there would keep each response alive until a
// full collection, so all responses share these.
const STATUS_MESSAGE = /* @__PURE__ */ statusAccessor('statusMessage');
const ACCESSORS = {
  statusCode: /* @__PURE__ */ statusAccessor('statusCode'),
  headersSent: /* @__PURE__ */ progressAccessor('headersSent'),
  writableEnded: /* @__PURE__ */ progressAccessor('writableEnded'),
};

/** Makes whatever code deeper than `depth` does to `res` reach no one and throw nothing. */
export function mute(res: HttpResponse, depth: number, hasEnded: boolean): void {
  const layers = layersOf(res);
  const isMuted = () => layers.caller > depth;
  const isHttp2 = isHttp2Response(res);
  const { statusCode } = res;
  const statusMessage = isHttp2 ? '' : res.statusMessage;
  const state: MuteState = { isMuted, hasEnded, isReporting: false, statusCode, statusMessage };
  Object.defineProperties(Object.assign(res, { [STATE]: state }), ACCESSORS);
  if (!isHttp2) Object.defineProperty(res, 'statusMessage', STATUS_MESSAGE);
  let mutedBytes = 0;

  for (const name of [...HEADER_SETTERS, ...MUTED_METHODS]) {
    wrapMethod(res, name, (proceed) => (isMuted() ? res : proceed()));
  }
  // Node 24 corks each write and undoes that a tick later, through this very method.
  wrapMethod(res, 'uncork', (proceed) => (res.writableCorked > 0 ? proceed() : res));
  wrapMethod(res, 'write', (proceed, [chunk, encoding, done]) => {
    if (!isMuted()) return proceed();
    mutedBytes += (chunk as { length?: number } | undefined)?.length || 1;
    if (mutedBytes > MUTED_BYTES) return false;
    const callback = callbackOf(chunk, encoding, done);
    if (callback) process.nextTick(callback);
    return true;
  });
  wrapMethod(res, 'end', (proceed, [chunk, encoding, done]) => {
    if (!isMuted()) return proceed();
    state.hasEnded = true;
    const callback = callbackOf(chunk, encoding, done);
    if (callback) process.nextTick(callback);
    return res;
  });
  wrapMethod(res, 'emit', (proceed, [event]) => {
    if (state.isReporting || (event !== 'finish' && event !== 'close')) return proceed();
    state.isReporting = true;
    try {
      return proceed();
    } finally {
      state.isReporting = false;
    }
  });
}
