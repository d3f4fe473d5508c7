import { ignore, now, withJitter } from '@servehttp/core';
import { withCredentials } from '../http.ts';
import type { ProbeSettings } from '../options/health.ts';
import type { Address } from '../options/targets.ts';
import type { Transport, UpstreamRequest, UpstreamStream } from '../transport/transport.ts';
import type { Health } from './health.ts';

/**
 * Asks one target for its health, each time on a new connection, as a new client would need one.
 * Returns how to stop.
 */
export function startProbes(
  { address, transport, health }: { address: Address; transport: Transport; health: Health },
  { path, interval, timeout, successes, failures }: ProbeSettings,
): () => void {
  const request: UpstreamRequest = {
    method: 'GET',
    host: address.authority,
    path: address.basePath + path,
    headers: withCredentials(['User-Agent', 'servehttp-probe'], address),
    hasBody: false,
    length: undefined,
    acceptsTrailers: false,
    upgrade: undefined,
    needsNewConnection: true,
  };
  // A random start keeps many targets, and many proxies, from probing in step.
  let timer = setTimeout(probe, withJitter(interval)).unref();
  let stream: UpstreamStream | undefined;
  let hadPassed = true;
  let streak = 0;

  function probe(): void {
    try {
      stream = transport.send(request, {
        deadline: now() + timeout,
        onData({ status }) {
          stream?.abort();
          conclude(status < 400);
        },
        onEnd: ({ status }) => conclude(status < 400),
        onError: () => conclude(false),
        onReady: ignore,
        onDrain: ignore,
        onInterim: ignore,
        onUpgrade: ignore,
      });
    } catch {
      // Node throws for some addresses, and a timer has no caller to tell.
      conclude(false);
    }
  }

  function conclude(hasPassed: boolean): void {
    stream = undefined;
    timer = setTimeout(probe, interval).unref();
    streak = hasPassed === hadPassed ? streak + 1 : 1;
    hadPassed = hasPassed;
    if (streak >= (hasPassed ? successes : failures)) health.probed(hasPassed);
  }

  return () => {
    clearTimeout(timer);
    stream?.abort();
    stream = undefined;
  };
}
