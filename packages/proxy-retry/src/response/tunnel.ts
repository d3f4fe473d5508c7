import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { proxyError } from '../errors.ts';
import type { UpstreamResponse } from '../transport/transport.ts';
import type { RequestContext } from './context.ts';
import { FrameScanner, GOING_AWAY } from './websocket-frames.ts';

/** How long one side has to finish once the other has. */
const LINGER = 5000;

/** How long the closing handshake may take at shutdown. */
const CLOSE_HANDSHAKE_TIMEOUT = 1000;

/** Joins a client to the target that accepted its upgrade, until either leaves. */
export function openTunnel(
  context: RequestContext,
  target: Duplex,
  protocol: string,
  { headers }: UpstreamResponse,
): void {
  const client = context.req.socket as Socket;
  const res = context.res as ServerResponse;
  try {
    res.writeHead(101, [...headers, 'Connection', 'Upgrade', 'Upgrade', protocol]);
    res.flushHeaders();
  } catch (cause) {
    context.fail(proxyError('BAD_RESPONSE', cause));
    return;
  }
  client.setTimeout(0).setNoDelay(true).setKeepAlive(true, 60_000);
  client.pipe(target);
  if (protocol === 'websocket') context.onShutdown(forwardFrames(target, client));
  else target.pipe(client);

  let timer: NodeJS.Timeout | undefined;
  const linger = () => {
    timer ??= setTimeout(() => client.destroy(), LINGER).unref();
  };
  const onTargetClose = () => {
    if (!target.readableEnded) client.destroy();
    else if (!client.destroyed) client.resume().end(linger);
  };
  // Other protocols, such as Docker's, end their input and then go on reading.
  if (protocol === 'websocket') client.on('end', linger);
  client.on('close', () => clearTimeout(timer));
  if (target.destroyed) onTargetClose();
  else target.on('close', onTargetClose);
}

/**
 * Like `pipe`. The returned function sends the client a Close frame as soon as no other frame is
 * half sent. The client's answer to it then tells the target.
 */
function forwardFrames(target: Duplex, client: Socket): () => void {
  const frames = new FrameScanner();
  let isClosing = false;

  function onData(bytes: Buffer): void {
    let end = 0;
    do end = frames.advance(bytes, end);
    while (end < bytes.length && !isClosing);
    if (!client.write(bytes.subarray(0, end))) target.pause();
    if (isClosing) close();
  }

  function close(): void {
    isClosing = true;
    if (!frames.isBetweenFrames || !client.writable) return;
    target.off('data', onData).resume();
    client.write(GOING_AWAY, () => {
      setTimeout(() => client.destroy(), CLOSE_HANDSHAKE_TIMEOUT).unref();
    });
  }

  client.on('drain', () => target.resume());
  target
    .on('data', onData)
    .on('end', () => client.end())
    .resume();
  return close;
}
