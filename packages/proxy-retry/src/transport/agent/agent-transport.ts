// Default imports, so that a `request` that nock or an APM agent has replaced is the one called.
import http, { type Agent, type ClientRequest } from 'node:http';
import https, { type RequestOptions } from 'node:https';
import type { Socket } from 'node:net';
import { now } from '@servehttp/core';
import { groupHeaders } from '../../http.ts';
import type { ConnectionSettings } from '../../options/connections.ts';
import type { Address } from '../../options/targets.ts';
import { connectionExpiry, serverName } from '../dialer.ts';
import { MAX_HEADER_SIZE } from '../http1/line-reader.ts';
import { IGNORES_BODY } from '../http1/serialize.ts';
import type { ResponseHandler, Transport, UpstreamRequest } from '../transport.ts';
import { AgentStream, type AgentStreamOwner } from './agent-stream.ts';
import { PrivateSockets } from './private-sockets.ts';

/** Sends requests with Node's own client and a user's agent, which pools the connections. */
export class AgentTransport implements Transport, AgentStreamOwner {
  readonly mayRefuse = false;
  readonly settings: ConnectionSettings;
  readonly #agent: Agent;
  readonly #client: typeof http | typeof https;
  readonly #options: RequestOptions;
  readonly #privateSockets = new PrivateSockets();
  /** When each socket that has carried one of these requests gets too old for more. */
  readonly #expiries = new WeakMap<Socket, number>();
  #isClosed = false;

  constructor(address: Address, settings: ConnectionSettings, agent: Agent) {
    const { hostname, ip, port, socketPath, tls } = address;
    this.settings = settings;
    this.#agent = agent;
    this.#client = tls ? https : http;
    this.#options = {
      protocol: tls ? 'https:' : 'http:',
      host: ip ?? hostname,
      port,
      socketPath,
      lookup: settings.lookup,
      maxHeaderSize: MAX_HEADER_SIZE,
      ...(tls && {
        ...tls.contextOptions,
        ...tls.connectOptions,
        // Without it, Node would take the name from `Host`, which may be the client's.
        servername: serverName(hostname, tls) ?? '',
        rejectUnauthorized: tls.isVerified,
      }),
    };
  }

  send(request: UpstreamRequest, handler: ResponseHandler): AgentStream {
    const { method, path, client } = request;
    const agent = (client && this.#privateSockets.agentFor(client)) ?? this.#agent;
    const headers = groupHeaders(['Host', request.host, ...request.headers, ...framing(request)]);
    const outgoing = this.#client.request({ ...this.#options, agent, method, path, headers });
    return new AgentStream(this, outgoing, request, handler);
  }

  onSocket(socket: Socket, { client }: UpstreamRequest): void {
    if (client) this.#privateSockets.adopt(socket, client);
    if (!this.#expiries.has(socket)) this.#expiries.set(socket, connectionExpiry(this.settings));
  }

  mayKeep({ socket }: ClientRequest, request: UpstreamRequest): boolean {
    const { method, hasBody, upgrade, client } = request;
    if (this.#isClosed || !socket || upgrade || (hasBody && IGNORES_BODY.has(method))) return false;
    // Careless servers answer HEAD with a body, which would pass for the next response.
    return !!client || (method !== 'HEAD' && now() < (this.#expiries.get(socket) ?? 0));
  }

  closeIdle(): void {
    for (const socket of Object.values(this.#agent.freeSockets ?? {}).flat()) {
      if (socket && this.#expiries.has(socket)) socket.destroy();
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#privateSockets.close();
    this.closeIdle();
  }
}

/** The hop-by-hop headers. Node would frame a body by the method, and might send it unframed. */
function framing(request: UpstreamRequest): string[] {
  const { method, hasBody, length, upgrade, acceptsTrailers, client } = request;
  const headers: string[] = [];
  const options: string[] = [];
  if (length !== undefined) headers.push('Content-Length', String(length));
  else if (hasBody) headers.push('Transfer-Encoding', 'chunked');
  if (upgrade) return [...headers, 'Connection', 'Upgrade', 'Upgrade', upgrade];
  if (hasBody && IGNORES_BODY.has(method)) options.push('close');
  else if (client) options.push('keep-alive');
  if (acceptsTrailers) {
    options.push('TE');
    headers.push('TE', 'trailers');
  }
  return options.length > 0 ? [...headers, 'Connection', options.join(', ')] : headers;
}
