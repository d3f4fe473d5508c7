import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { proxyError } from '../errors.ts';
import type { ResponseHead } from '../transport/transport.ts';
import type { RequestContext } from './context.ts';

/** How long one side has to finish once the other has. */
const LINGER = 5000;

/** Joins a client to the target that accepted its upgrade, until either leaves. */
export function openTunnel(context: RequestContext, target: Duplex, head: ResponseHead): void {
  const client = context.req.socket as Socket;
  const res = context.res as ServerResponse;
  try {
    res.writeHead(101, [...head.headers, 'Connection', 'Upgrade', 'Upgrade', 'websocket']);
    res.flushHeaders();
  } catch (cause) {
    context.fail(proxyError('BAD_RESPONSE', cause));
    return;
  }
  client.setTimeout(0).setNoDelay(true).setKeepAlive(true, 60_000);
  client.pipe(target).pipe(client);

  let timer: NodeJS.Timeout | undefined;
  const linger = () => {
    timer ??= setTimeout(() => client.destroy(), LINGER).unref();
  };
  const onTargetClose = () => {
    if (!target.readableEnded) client.destroy();
    else if (!client.destroyed) client.resume().end(linger);
  };
  client.on('end', linger).on('close', () => clearTimeout(timer));
  if (target.destroyed) onTargetClose();
  else target.on('close', onTargetClose);
}
