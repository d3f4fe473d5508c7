import http2, { type ClientHttp2Session } from 'node:http2';
import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { codedError, NEVER, now, Timer, toError } from '@servehttp/core';
import { hungUp, malformed, type UpstreamError } from '../../errors.ts';
import type { ConnectionSettings } from '../../options/connections.ts';
import { abandonedAddress, connectionExpiry, type Dialer } from '../dialer.ts';
import type { ClientConnection } from '../transport.ts';
import { Liveness, type LivenessListener } from './liveness.ts';
import type { Stream, StreamOwner } from './stream.ts';

export interface SessionOwner {
  readonly dialer: Dialer;
  readonly settings: ConnectionSettings;
  /** What to offer in ALPN. */
  readonly protocols: string[];
  /** The latest limit on streams, which a session assumes until it has its own. */
  streamLimit: number;
  /** Finds a stream another session. */
  dispatch(stream: Stream): void;
  /** Returns whether HTTP/1.1 is allowed, and so will be used from now on. */
  fallBack(): boolean;
  forget(session: Session): void;
}

/** Whatever the target allows, so that one lost packet or connection holds up no more than this. */
export const MAX_STREAMS = 100;

/** The most of one response that arrives while its client is not reading. */
const STREAM_WINDOW = 256 * 1024;

/** Servers take 1,000 quick resets for an attack, and would drop every client's streams. */
const MAX_RESETS = 500;

/** Stream identifiers are odd, and end at 2^31. */
const MAX_REQUESTS = 2 ** 29;

/** How long a GOAWAY may take to be written. */
const LINGER = 1000;

const SESSION_OPTIONS = {
  settings: { enablePush: false, initialWindowSize: STREAM_WINDOW },
  // Node's defaults would reset streams under load, or for headers that HTTP/1.1 carries. The
  // windows bound the memory.
  maxSessionMemory: 1024,
  maxHeaderListPairs: 2000,
  maxSendHeaderBlockLength: 1024 * 1024,
};

/** One HTTP/2 connection to a target. Streams wait for its SETTINGS, which say how many it takes. */
export class Session implements StreamOwner, LivenessListener {
  /** The only client that it may serve, if one has logged in on it. */
  readonly client: ClientConnection | undefined;
  hasServed = false;
  lastStreamId = NEVER;
  isReady = false;
  readonly #owner: SessionOwner;
  readonly #expiry: number;
  readonly #streams = new Set<Stream>();
  readonly #idleTimer = new Timer(() => this.retire());
  #socket: Socket;
  #session: ClientHttp2Session | undefined;
  #liveness: Liveness | undefined;
  #limit: number;
  #requests = 0;
  #resets = 0;
  #isRetired = false;

  constructor(owner: SessionOwner, client: ClientConnection | undefined) {
    this.client = client;
    this.#owner = owner;
    this.#expiry = client ? NEVER : connectionExpiry(owner.settings);
    this.#limit = owner.streamLimit;
    this.#socket = this.#dial(undefined);
    client?.once('close', this.retire);
  }

  get isIdle(): boolean {
    return this.#streams.size === 0;
  }

  get isDisconnected(): boolean {
    return this.#socket.destroyed;
  }

  hasRoom(time: number): boolean {
    const isFresh = time < this.#expiry && time < this.#idleTimer.deadline;
    const isSound = !this.#session?.closed && !this.#session?.destroyed;
    return this.#streams.size < this.#limit && isFresh && isSound && !this.#liveness?.isInDoubt;
  }

  add(stream: Stream): void {
    stream.owner = this;
    this.#streams.add(stream);
    this.#idleTimer.setDeadline(NEVER);
    if (++this.#requests === MAX_REQUESTS) this.retire();
    if (this.isReady) this.#open(stream);
  }

  remove(stream: Stream, wasReset: boolean): void {
    if (!this.#streams.delete(stream)) return;
    if (wasReset && ++this.#resets === MAX_RESETS) this.retire();
    if (!this.isIdle) return;
    if (this.#isRetired || !this.isReady) this.retire();
    else if (!this.client) {
      const idleUntil = now() + this.#owner.settings.keepAliveTimeout;
      this.#idleTimer.setDeadline(Math.min(idleUntil, this.#expiry));
    }
  }

  /** Takes no more streams, and closes after the last. */
  readonly retire = (): void => {
    if (!this.#isRetired) this.#owner.forget(this);
    this.#isRetired = true;
    this.client?.off('close', this.retire);
    if (!this.isIdle) return;
    this.#idleTimer.stop();
    this.#liveness?.stop();
    // This may be a callback of nghttp2, which must not be torn down while it is reading.
    if (this.#session) setImmediate(() => this.#destroy());
    else this.#socket.destroy();
  };

  onResponseData(): void {
    this.hasServed = true;
    this.#liveness?.onData();
  }

  onHttp1Required(): boolean {
    return this.#owner.fallBack();
  }

  onDead(): void {
    this.#fail(codedError('ECONNRESET', 'The target did not answer a PING'));
  }

  #destroy(): void {
    this.#session?.destroy();
    setTimeout(() => this.#socket.destroy(), LINGER).unref();
  }

  #dial(ip: string | undefined): Socket {
    const { dialer, protocols } = this.#owner;
    return dialer
      .dial(() => this.#onConnect(), { protocols, ip })
      .on('error', (error) => {
        const other = !this.isIdle && abandonedAddress(error);
        if (other) this.#socket = this.#dial(other);
        else this.#onClose(error);
      });
  }

  #onConnect(): void {
    const socket = this.#socket as TLSSocket;
    if (socket.encrypted && socket.alpnProtocol !== 'h2') {
      if (this.#owner.fallBack()) this.#passOn(0);
      else this.#fail(malformed('a TLS handshake that did not agree to HTTP/2'));
      return;
    }
    // Each request states its own scheme and authority.
    const session = http2.connect('http://localhost', {
      ...SESSION_OPTIONS,
      createConnection: () => socket,
    });
    this.#session = session;
    this.#liveness = new Liveness(session, this.#owner.settings.pingInterval, this);
    session
      .on('remoteSettings', ({ maxConcurrentStreams }) => this.#onSettings(maxConcurrentStreams))
      .on('goaway', (_code, lastStreamId) => {
        this.lastStreamId = lastStreamId;
        this.#onClose(hungUp());
      })
      .on('error', (error) => this.#onClose(error))
      .on('close', () => this.#onClose(hungUp()));
  }

  #onSettings(maxConcurrentStreams = MAX_STREAMS): void {
    // With a limit of 0, the streams go on waiting.
    if (!this.isReady && maxConcurrentStreams === 0) return;
    this.#limit = Math.min(maxConcurrentStreams, MAX_STREAMS);
    this.#owner.streamLimit = this.#limit || 1;
    if (this.isReady || this.isIdle || this.#session?.destroyed) return;
    this.isReady = true;
    this.#session?.setLocalWindowSize(MAX_STREAMS * STREAM_WINDOW);
    this.#passOn(this.#limit);
    for (const stream of [...this.#streams]) if (this.#streams.has(stream)) this.#open(stream);
  }

  /** Gives back all but the first `kept` of the waiting streams. */
  #passOn(kept: number): void {
    const surplus = [...this.#streams].slice(kept);
    for (const stream of surplus) this.remove(stream, false);
    for (const stream of surplus) {
      try {
        this.#owner.dispatch(stream);
      } catch (thrown) {
        stream.fail(toError(thrown));
      }
    }
  }

  #open(stream: Stream): void {
    this.#liveness?.onRequest();
    try {
      stream.open(this.#session as ClientHttp2Session);
    } catch (thrown) {
      process.nextTick(() => stream.fail(toError(thrown), 'rejected'));
    }
  }

  /** Open streams learn of it from Node. */
  #onClose(error: UpstreamError): void {
    if (this.isReady) this.retire();
    else if (error.code === 'ERR_HTTP2_ERROR') this.#fail(malformed('something other than HTTP/2'));
    else this.#fail(error);
  }

  #fail(error: UpstreamError): void {
    this.retire();
    for (const stream of [...this.#streams]) stream.fail(error);
  }
}
