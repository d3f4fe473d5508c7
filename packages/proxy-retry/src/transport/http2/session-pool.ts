import { now } from '@servehttp/core';
import type { ConnectionSettings } from '../../options/connections.ts';
import type { Address } from '../../options/targets.ts';
import { connectionExpiry, Dialer } from '../dialer.ts';
import type {
  ClientConnection,
  ResponseHandler,
  Transport,
  UpstreamRequest,
  UpstreamStream,
} from '../transport.ts';
import { requestHeaders } from './headers.ts';
import { MAX_STREAMS, Session, type SessionOwner } from './session.ts';
import { Stream } from './stream.ts';

/** The HTTP/2 transport. The oldest session with room is used first, so that a surplus expires. */
export class SessionPool implements Transport, SessionOwner {
  readonly mayRefuse = true;
  readonly dialer: Dialer;
  readonly settings: ConnectionSettings;
  readonly protocols: string[];
  streamLimit = MAX_STREAMS;
  readonly #scheme: string;
  readonly #isAuto: boolean;
  readonly #http1: Transport;
  /** The shared sessions are under `undefined`. */
  readonly #sessions = new Map<ClientConnection | undefined, Session[]>();
  /** A target that chose HTTP/1.1 is asked again after `maxConnectionAge`. */
  #http1Until = 0;
  #isClosed = false;

  /** `http1` carries upgrades, and with `'auto'` whatever else needs HTTP/1.1. */
  constructor(address: Address, settings: ConnectionSettings, http1: Transport) {
    this.dialer = new Dialer(address, settings);
    this.settings = settings;
    this.#scheme = address.tls ? 'https' : 'http';
    this.#isAuto = address.protocol === 'auto';
    this.protocols = this.#isAuto ? ['h2', 'http/1.1'] : ['h2'];
    this.#http1 = http1;
  }

  send(request: UpstreamRequest, handler: ResponseHandler): UpstreamStream {
    // IIS accepts a connection login only in HTTP/1.1.
    const needsHttp1 = request.upgrade !== undefined || (this.#isAuto && request.client);
    if (needsHttp1 || now() < this.#http1Until) return this.#http1.send(request, handler);
    const headers = requestHeaders(request, this.#scheme);
    const stream = new Stream(this.settings, request, headers, handler);
    this.#place(stream);
    // One that has to wait for a session is under `connectTimeout`.
    stream.restartTimer();
    return stream;
  }

  dispatch(stream: Stream): void {
    if (now() < this.#http1Until) stream.handOver(this.#http1);
    else this.#place(stream);
  }

  fallBack(): boolean {
    // With a floor, so that the requests that are waiting go by this answer.
    if (this.#isAuto) this.#http1Until = Math.max(connectionExpiry(this.settings), now() + 1000);
    return this.#isAuto;
  }

  forget(session: Session): void {
    const others = this.#sessions.get(session.client)?.filter((each) => each !== session);
    if (others?.length) this.#sessions.set(session.client, others);
    else this.#sessions.delete(session.client);
  }

  close(): void {
    this.#isClosed = true;
    for (const session of [...this.#sessions.values()].flat()) session.retire();
    this.#http1.close();
  }

  #place(stream: Stream): void {
    const { client, needsNewConnection } = stream.request;
    const sessions = this.#sessions.get(client) ?? [];
    const time = now();
    // One that is still connecting is new enough, so the streams of a lost session share the next.
    let session = sessions.find(
      (each) => each.hasRoom(time) && !(needsNewConnection && each.isReady),
    );
    if (!session) {
      session = new Session(this, client);
      this.#sessions.set(client, [...sessions, session]);
      // Without timeouts, each probe would leave one more session open.
      if (needsNewConnection)
        sessions.findLast((each, index) => index > 0 && each.isIdle)?.retire();
    }
    session.add(stream);
    if (this.#isClosed || client?.destroyed) session.retire();
  }
}
