import type { ClientRequest, IncomingMessage, InformationEvent } from 'node:http';
import type { Socket } from 'node:net';
import { codedError, EMPTY, ignore, toError } from '@servehttp/core';
import { malformed, type UpstreamError } from '../../errors.ts';
import { groupHeaders, type RawHeaders } from '../../http.ts';
import type { ConnectionSettings } from '../../options/connections.ts';
import { BatchedStream } from '../batched-stream.ts';
import {
  type Http1Response,
  isLoginChallenge,
  parseResponse,
  parseTrailers,
} from '../http1/parse-headers.ts';
import { headerLines } from '../http1/serialize.ts';
import { isClosedByPeer, keepReadingAfterWriteErrors } from '../http1/write-errors.ts';
import type { ResponseHandler, UpstreamRequest } from '../transport.ts';

export interface AgentStreamOwner {
  readonly settings: ConnectionSettings;
  onSocket(socket: Socket, request: UpstreamRequest): void;
  /** Whether the connection may carry another request. */
  mayKeep(outgoing: ClientRequest, request: UpstreamRequest): boolean;
  closeIdle(): void;
}

type AgentSocket = Socket & { _handle?: unknown; secureConnecting?: boolean; encrypted?: boolean };

/** One request through Node's own client. */
export class AgentStream extends BatchedStream {
  declare protected responseBody: IncomingMessage | undefined;
  readonly #owner: AgentStreamOwner;
  readonly #outgoing: ClientRequest;
  #bytesReadBefore = 0;
  #onSent: (() => void) | undefined;

  constructor(
    owner: AgentStreamOwner,
    outgoing: ClientRequest,
    request: UpstreamRequest,
    handler: ResponseHandler,
  ) {
    super(owner.settings, request, handler);
    this.#owner = owner;
    this.#outgoing = outgoing;
    const onInterim = (interim: InformationEvent) => this.onInterim(toResponse(interim));
    outgoing.maxHeadersCount = 0;
    outgoing
      .on('socket', this.#guard(this.#onSocket))
      .on('information', this.#guard(onInterim))
      .on('response', this.#guard(this.#onResponse))
      .on('upgrade', this.#guard(this.#onUpgrade))
      .on('error', (error) => this.#onError(error));
    this.restartTimer();
  }

  override end(trailers: RawHeaders | undefined): void {
    if (trailers) this.#outgoing.addTrailers(groupHeaders(trailers));
    super.end();
    this.#onSent?.();
  }

  protected release(): void {
    const { writableEnded, writableFinished } = this.#outgoing;
    const isSent = this.request.client ? writableEnded : writableFinished;
    if (!this.isComplete || !isSent) this.#outgoing.destroy();
  }

  /** Nothing would catch a throw in one of Node's events. */
  #guard<Args extends unknown[]>(listener: (...args: Args) => void) {
    return (...args: Args): void => {
      try {
        listener.apply(this, args);
      } catch (thrown) {
        this.fail(toError(thrown));
      }
    };
  }

  #onSocket(socket: AgentSocket): void {
    this.#owner.onSocket(socket, this.request);
    this.#bytesReadBefore = socket.bytesRead;
    // An outbound proxy has refused the tunnel, and its agent is about to replay that response.
    if (!socket.writable) return;
    if (socket._handle && this.request.hasBody) keepReadingAfterWriteErrors(socket);
    // A mock has no handle, and connects only once it has the request.
    if (socket._handle && (socket.connecting || socket.secureConnecting)) {
      socket.once(socket.encrypted ? 'secureConnect' : 'connect', this.#guard(this.#start));
    } else {
      this.#start();
    }
  }

  #start(): void {
    if (!this.handler) return;
    // `flushHeaders` would send bytes beyond ASCII as UTF-8.
    if (this.request.hasBody) this.#outgoing.write(EMPTY);
    else this.#outgoing.end();
    this.ready(this.#outgoing);
  }

  #onResponse(incoming: IncomingMessage): void {
    const outgoing = this.#outgoing;
    this.responseBody = incoming.on('error', (error) => this.#onError(error));
    if (!this.timer.isConnected) {
      const message = `No connection was made: the agent answered ${incoming.statusCode}`;
      throw codedError('ECONNREFUSED', message);
    }
    const response = toResponse(incoming);
    if (response.status === 101) throw malformed('an upgrade that was not offered');
    const isKept = response.keepAlive > 0 && this.#owner.mayKeep(outgoing, this.request);
    if (!isKept) outgoing.shouldKeepAlive = false;
    this.response = response;
    const onEnd = this.#guard(() => this.#onEnd(incoming, response));
    incoming.on('data', this.receive).on('end', onEnd);
    this.receive();
  }

  #onEnd(incoming: IncomingMessage, response: Http1Response): void {
    if (this.request.client && this.timer.isSending && isLoginChallenge(response)) {
      // Node has stopped passing this event on.
      const socket = this.#outgoing.socket?.on('drain', this.onDrain);
      this.#onSent = () => {
        socket?.off('drain', this.onDrain);
        this.#onEnd(incoming, response);
      };
      return;
    }
    const { rawTrailers } = incoming;
    if (rawTrailers.length > 0) {
      this.trailers = parseTrailers(`${headerLines(rawTrailers)}\r\n`, response);
    }
    this.isComplete = true;
    this.receive();
  }

  #onUpgrade(incoming: IncomingMessage, socket: Socket, early: Buffer): void {
    const { handler } = this;
    socket.on('error', ignore);
    const response = toResponse(incoming);
    // RFC 9110 section 7.8: a server may only switch to a protocol that was offered.
    if (!handler || response.upgrade?.toLowerCase() !== this.request.upgrade?.toLowerCase()) {
      socket.destroy();
      throw malformed('an upgrade that was not offered');
    }
    if (early.length > 0) socket.unshift(early);
    this.handler = undefined;
    this.timer.stop();
    handler.onUpgrade(response, socket.pause());
  }

  #onError(error: UpstreamError): void {
    const { socket, reusedSocket, writableFinished } = this.#outgoing;
    // The rest of the response is in Node's buffer.
    if (!this.handler || (this.responseBody?.complete && !this.#onSent)) return;
    const isClosed = isClosedByPeer(error);
    if (error.code?.startsWith('HPE_')) {
      this.fail(malformed(`a response that Node's client refuses (${error.message})`));
    } else if (isClosed && reusedSocket && socket?.bytesRead === this.#bytesReadBefore) {
      // An agent cannot be asked for a new connection, and its other idle ones are no younger.
      this.#owner.closeIdle();
      this.fail(error, 'stale');
    } else {
      const isUploading = this.timer.isConnected && this.request.hasBody && !writableFinished;
      this.fail(error, isClosed && isUploading ? 'upload-refused' : undefined);
    }
  }
}

/** Reads Node's result with our parser, so that both follow the same rules for framing and hops. */
function toResponse(message: IncomingMessage | InformationEvent): Http1Response {
  const { httpVersion, statusCode, statusMessage = '', rawHeaders } = message;
  const statusLine = `HTTP/${httpVersion} ${statusCode} ${statusMessage}`;
  return parseResponse(`${statusLine}\r\n${headerLines(rawHeaders)}\r\n`);
}
