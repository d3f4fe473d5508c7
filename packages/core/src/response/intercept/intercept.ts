import { validateHeaderValue } from 'node:http';
import { EMPTY } from '../../body/chunks.ts';
import type { Done } from '../../body/write-queue.ts';
import { codedError, toError } from '../../errors.ts';
import { isGrpc } from '../../request/properties.ts';
import type { Chunk, HeadersInput, HttpResponse } from '../../types.ts';
import { onClientDisconnect } from '../disconnect.ts';
import { applyHeaders } from '../headers.ts';
import { destroyResponse, isClosed, isHttp2Response } from '../state.ts';
import { DrainGate } from './drain-gate.ts';
import type { BodySink, Interception, ResponseInterceptor } from './interceptor.ts';
import { announceHeaders, callAs, type Layers, layersOf, recordProgress } from './layers.ts';
import {
  callbackOf,
  captureMethods,
  chunkOf,
  HEADER_SETTERS,
  headersSentError,
  lastChunkOf,
  type StreamMethods,
  wrapMethod,
} from './methods.ts';
import { takeOver } from './take-over.ts';

export type * from './interceptor.ts';

/** Puts a layer between the handler and the client. Layers stack in any order. */
export function interceptResponse(res: HttpResponse, policy: ResponseInterceptor): Interception {
  const layer = new Layer(res, policy);
  const patched = res as unknown as StreamMethods;
  // V8 allocates a function literal that is assigned to a property in its old generation, from where
  // it would keep each response alive until a full collection. A bound function stays young.
  patched.writeHead = layer.onWriteHead.bind(layer);
  patched.flushHeaders = layer.onFlushHeaders.bind(layer);
  patched.write = layer.onWrite.bind(layer);
  patched.end = layer.onEnd.bind(layer);
  layersOf(res).lastEnd = patched.end;
  return layer;
}

type Phase =
  | 'waiting' // for the handler's headers
  | 'prompting' // deeper middleware for implicit headers
  | 'headers-known' // but no body byte yet
  | 'sinking' // the body goes to the sink
  | 'ended' // by the handler, but not yet by the sink
  | 'passing'; // every call goes straight through

class Layer implements Interception {
  status = 200;
  readonly #res: HttpResponse;
  readonly #policy: ResponseInterceptor;
  readonly #downstream: StreamMethods;
  readonly #layers: Layers;
  readonly #depth: number;
  /** Whether `end` goes straight to another layer, with no other middleware in between. */
  readonly #followsLayer: boolean;
  #phase: Phase = 'waiting';
  #handlerStatus = 200;
  #areHeadersExplicit = false;
  #areHeadersLocked = false;
  #areHeadersSent = false;
  #isWatchingClose = false;
  #sink: BodySink | undefined;
  #gate: DrainGate | undefined;
  #onFinish: Done | undefined;

  constructor(res: HttpResponse, policy: ResponseInterceptor) {
    this.#res = res;
    this.#policy = policy;
    this.#downstream = captureMethods(res);
    this.#layers = layersOf(res);
    this.#depth = this.#layers.count++;
    this.#followsLayer = this.#downstream.end === this.#layers.lastEnd;
  }

  onWriteHead(status: number, message?: string | HeadersInput, headers?: HeadersInput): unknown {
    const res = this.#res;
    if (this.#phase === 'waiting' && this.#policy.ignores?.(status)) this.#passAll();
    // An invalid status goes on too, for Node to refuse while the handler can still catch it.
    if (this.#isBypassed() || this.#areHeadersSent || !(status >= 100 && status <= 999)) {
      return this.#onward().writeHead.call(res, status, message, headers);
    }
    if (this.#phase !== 'waiting' && this.#phase !== 'prompting') {
      // Middleware such as express-session asks Node for implicit headers when it finds none written.
      if (status === res.statusCode && message === undefined && headers === undefined) return res;
      throw headersSentError();
    }

    if (typeof message === 'string' && !isHttp2Response(res)) {
      validateHeaderValue('statusMessage', message);
      res.statusMessage = message;
    }
    const given = typeof message === 'string' ? headers : (headers ?? message);
    if (given) applyHeaders(res, given);
    res.statusCode = status;
    this.status = this.#handlerStatus = Number(status);
    this.#areHeadersExplicit = this.#phase === 'waiting';
    this.#phase = 'headers-known';
    if (!this.#areHeadersExplicit) return res;
    // HTTP/2 sends headers at once, and a gRPC client may wait for them before it sends a message.
    if (isHttp2Response(res) && isGrpc(res.req.headers['content-type'])) this.#sinkFor(undefined);
    if (!this.#areHeadersSent) this.#lockHeaders();
    return res;
  }

  onFlushHeaders(): void {
    const sink = this.#sinkFor(undefined);
    if (!sink) this.#onward().flushHeaders.call(this.#res);
    else if (this.#phase === 'sinking') {
      this.#feed(() => (sink.flushHeaders ? sink.flushHeaders() : this.flushHeaders()));
    }
  }

  onWrite(data: unknown, encoding: unknown, done: unknown): boolean {
    if (this.#isBypassed()) return this.#onward().write.call(this.#res, data, encoding, done);
    const chunk = chunkOf(data, encoding);
    const callback = callbackOf(data, encoding, done);
    const sink = this.#sinkFor(undefined);
    if (!sink) return this.#onward().write.call(this.#res, data, encoding, done);
    if (this.#phase === 'ended') {
      const error = codedError('ERR_STREAM_WRITE_AFTER_END', 'write after end');
      if (callback) process.nextTick(callback, error);
      return false;
    }
    const hasRoom = this.#feed(() => sink.write(chunk, callback));
    if (this.#gate && !hasRoom) this.#gate.isHandlerWaiting = true;
    return hasRoom;
  }

  onEnd(data: unknown, encoding: unknown, done: unknown): unknown {
    try {
      if (this.#isBypassed()) return this.#passEnd(data, encoding, done);
      return this.#interceptEnd(data, encoding, done);
    } finally {
      // Once `end` has returned, the handler may change its buffer.
      this.#layers.body = undefined;
    }
  }

  #passEnd(data: unknown, encoding: unknown, done: unknown): unknown {
    // Other middleware could change the buffer in place, and its digest would then be another body's.
    if (!this.#followsLayer) this.#layers.body = undefined;
    return this.#onward().end.call(this.#res, data, encoding, done);
  }

  #interceptEnd(data: unknown, encoding: unknown, done: unknown): unknown {
    const res = this.#res;
    const chunk = lastChunkOf(data, encoding);
    const callback = callbackOf(data, encoding, done);
    // A stream that ends after its response closed may have been cut short.
    if (this.#phase === 'sinking' && isClosed(res)) this.#abort();
    const sink = this.#sinkFor(chunk ?? EMPTY);
    if (!sink) return this.#passEnd(data, encoding, done);
    if (this.#phase === 'ended') {
      if (callback) res.once('finish', callback);
      return res;
    }
    this.#phase = 'ended';
    this.#onFinish = callback;
    this.#feed(() => sink.end(chunk));
    return res;
  }

  write(chunk: Chunk, done?: Done): boolean {
    if (this.#phase === 'passing') return false;
    return this.#send(() => this.#downstream.write.call(this.#res, chunk, done)) ?? false;
  }

  end(chunk?: Chunk): void {
    if (this.#phase === 'passing') return;
    this.#phase = 'passing';
    // On Node 20, an empty last chunk makes HTTP/2 send freed memory in place of earlier ones.
    const last = chunk?.length ? chunk : undefined;
    this.#send(() => this.#passEnd(last, undefined, this.#onFinish));
  }

  flushHeaders(): void {
    if (this.#phase !== 'passing') this.#send(() => this.#downstream.flushHeaders.call(this.#res));
  }

  resumeHandler(): void {
    this.#gate?.resumeHandler();
  }

  editHeaders(edit: () => void): void {
    if (!this.#areHeadersSent) callAs(this.#layers, this.#depth, edit);
  }

  takeOver(): HttpResponse | undefined {
    if (this.#areHeadersSent || this.#layers.owner <= this.#depth) return undefined;
    const hasHandlerEnded = this.#phase === 'ended' || this.#res.writableEnded;
    if (this.#onFinish) process.nextTick(this.#onFinish);
    this.#passAll();
    return takeOver(this.#res, this.#depth, this.#downstream, hasHandlerEnded);
  }

  /** Node calls `res.writeHead` and, on HTTP/2, `res.write` from within, on our own way out. */
  #isBypassed(): boolean {
    return this.#phase === 'passing' || this.#layers.caller <= this.#depth;
  }

  /** Where a call goes that no sink takes. Deeper middleware can still call in after a take-over. */
  #onward(): StreamMethods {
    const { owner, caller } = this.#layers;
    const isMuted = owner <= this.#depth && caller > owner;
    return isMuted ? (this.#res as unknown as StreamMethods) : this.#downstream;
  }

  #passAll(): void {
    this.#phase = 'passing';
    this.#areHeadersSent = true;
  }

  /** Starts the policy if it is time, and returns the sink that the present call is for, if any. */
  #sinkFor(whole: Chunk | undefined): BodySink | undefined {
    if (this.#isBypassed()) return undefined;
    if (this.#phase === 'waiting') this.#promptForHeaders();
    if (this.#phase === 'headers-known') this.#start(whole);
    return this.#isBypassed() ? undefined : this.#sink;
  }

  /** Does as Node would, so that deeper middleware that hooks `writeHead` sets its headers first. */
  #promptForHeaders(): void {
    if (this.#policy.ignores?.(this.#res.statusCode)) {
      this.#passAll();
      return;
    }
    this.#phase = 'prompting';
    try {
      this.#res.writeHead(this.#res.statusCode);
    } finally {
      if (this.#phase === 'prompting') this.#phase = 'waiting';
    }
  }

  #start(whole: Chunk | undefined): void {
    this.#phase = 'sinking';
    try {
      this.#sink = callAs(this.#layers, this.#depth, () => this.#policy.start(this, whole));
    } finally {
      if (!this.#sink) {
        this.#phase = 'passing';
        callAs(this.#layers, this.#depth, () => this.#sendHeaders());
      }
    }
    const sink = this.#sink;
    if (sink?.drain) {
      this.#gate = new DrainGate(this.#res, this.#depth, () => sink.drain?.());
    }
  }

  /** Calls the sink. What it finishes within the call, as most do, needs no guarding after it. */
  #feed<Result>(call: () => Result): Result {
    const result = callAs(this.#layers, this.#depth, call);
    if (this.#phase === 'passing') return result;
    if (!this.#areHeadersSent) this.#lockHeaders();
    if (this.#phase === 'ended') recordProgress(this.#res, 'writableEnded', this.#depth);
    if (!this.#isWatchingClose) {
      this.#isWatchingClose = true;
      if (isClosed(this.#res)) this.#abort();
      else onClientDisconnect(this.#res.req, this.#res, () => this.#abort());
    }
    return result;
  }

  #abort(): void {
    if (this.#phase === 'passing') return;
    this.#passAll();
    this.#sink?.abort?.();
  }

  #lockHeaders(): void {
    if (this.#areHeadersLocked) return;
    this.#areHeadersLocked = true;
    recordProgress(this.#res, 'headersSent', this.#depth);
    for (const name of HEADER_SETTERS) {
      wrapMethod(this.#res, name, (proceed) => {
        const { caller, owner } = this.#layers;
        if (!this.#areHeadersSent && caller > this.#depth && caller <= owner)
          throw headersSentError();
        return proceed();
      });
    }
  }

  /** A sink may call from a timer or an encoder, where nothing would catch what Node throws. */
  #send<Result>(call: () => Result): Result | undefined {
    if (this.#layers.owner < this.#depth) return undefined;
    try {
      const result = callAs(this.#layers, this.#depth, () => {
        this.#sendHeaders();
        return call();
      });
      announceHeaders(this.#res, this.#layers);
      return result;
    } catch (thrown) {
      destroyResponse(this.#res, toError(thrown));
      return undefined;
    }
  }

  /** Implicit headers are left for Node to write, so that it can still work out `Content-Length`. */
  #sendHeaders(): void {
    if (this.#areHeadersSent) return;
    this.#areHeadersSent = true;
    const res = this.#res;
    res.statusCode = this.status;
    if (this.status !== this.#handlerStatus && !isHttp2Response(res)) res.statusMessage = '';
    if (this.#areHeadersExplicit) this.#downstream.writeHead.call(res, this.status);
  }
}
