import { type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import {
  callHook,
  hasBody,
  headerTokens,
  ignore,
  type Next,
  sendFinalResponse,
  Timer,
  toError,
} from '@servehttp/core';
import { serveWithoutUpgrade } from './declined-upgrade.ts';
import { gatewayError, proxyError, timedOut } from './errors.ts';
import type { Dispatcher } from './lifecycle/dispatcher.ts';

/** Shared by all proxies in a process: `true` once one owns the upgrade, or how many declined it. */
const CLAIM = Symbol.for('servehttp.upgrade');

type Claimable = IncomingMessage & { [CLAIM]?: true | number };

/** A listener for a server's 'upgrade'. The first proxy that does not skip an upgrade owns it. */
export function upgradeListener(dispatcher: Dispatcher) {
  const { skip, authorizeUpgrade, connections, upgradeProtocols } = dispatcher.settings;

  return (req: Claimable, duplex: Duplex, head: Buffer): void => {
    if (req[CLAIM] === true) return;
    // Node has taken its own listener off.
    const socket = duplex.on('error', ignore) as Socket;
    const protocol = offeredProtocol(req, upgradeProtocols);

    function claim(proceed: (res: ServerResponse, next: Next) => void): void {
      if (req[CLAIM] === true || socket.destroyed) return;
      const res = responseOn(req, socket, head);
      req[CLAIM] = true;
      if (res) proceed(res, (error) => answer(res, error));
      else socket.destroy();
    }

    function authorize(res: ServerResponse, next: Next): void {
      let isDecided = false;
      const timer = new Timer(() => conclude(gatewayError(timedOut('deadline'))));
      const conclude = (error?: Error) => {
        if (isDecided) return;
        isDecided = true;
        timer.stop();
        if (error) dispatcher.refuse(error, req, res, next);
        else dispatcher.forward(req, res, next, protocol);
      };
      timer.start(connections.deadline);
      callHook(
        () => (authorizeUpgrade ? authorizeUpgrade(req) : true),
        (isAllowed) => conclude(isAllowed ? undefined : proxyError('FORBIDDEN')),
        conclude,
      );
    }

    callHook(
      () => !protocol || skip?.(req),
      (isSkipped) => (isSkipped ? decline(req, socket, head) : claim(authorize)),
      (error) => claim((res, next) => dispatcher.refuse(error, req, res, next)),
    );
  };
}

/** The first protocol that the client offers and that the proxy may tunnel for this request. */
function offeredProtocol(req: IncomingMessage, allowed: string[]): string | undefined {
  if (hasBody(req)) return undefined;
  return headerTokens(req.headers.upgrade)
    .filter((offer) => offer !== 'websocket' || req.method === 'GET')
    .map((offer) => allowed.find((name) => name.toLowerCase() === offer))
    .find(Boolean);
}

/** A response like any other, so that refusals, hooks and `errorHandler` work as they always do. */
function responseOn(
  req: IncomingMessage,
  socket: Socket,
  head: Buffer,
): ServerResponse | undefined {
  const res = new ServerResponse(req);
  res.shouldKeepAlive = false;
  try {
    res.assignSocket(socket);
  } catch {
    // The upgrade was pipelined behind a request that has not been answered yet.
    return undefined;
  }
  if (head.length > 0) socket.unshift(head);
  socket.on('drain', () => res.emit('drain')).on('end', () => res.headersSent || socket.destroy());
  return res.on('finish', () => socket.resume().end(() => socket.destroy()));
}

/** No host follows. An error is answered without its detail, and an unfinished response is aborted. */
const answer = (res: ServerResponse, error: unknown) =>
  sendFinalResponse(res, res.headersSent ? toError(error) : error);

/** If no listener wants an upgrade, it is an ordinary request, as it would be without listeners. */
function decline(req: Claimable, stream: Duplex, head: Buffer): void {
  const claim = req[CLAIM] ?? 0;
  if (claim === true) return;
  req[CLAIM] = claim + 1;
  const { server } = req.socket as { server?: Server };
  if (!server || claim + 1 < server.listenerCount('upgrade') || stream.destroyed) return;
  serveWithoutUpgrade(server, req, stream.off('error', ignore), head);
}
