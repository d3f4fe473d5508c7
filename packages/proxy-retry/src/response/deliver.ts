import type { Attempt } from '../attempt.ts';
import type { Exchange } from '../exchange.ts';
import type { ResponseHead } from '../transport/http1/response-head.ts';
import { modifyResponse } from './modify.ts';
import { Relay } from './relay.ts';
import { openTunnel } from './tunnel.ts';

/** A larger body is mostly copying, which gains nothing from a batch. */
const LARGEST_DEFERRED = 16 * 1024;

/** Gives the client the response of the attempt that won. */
export function deliver(exchange: Exchange, attempt: Attempt): void {
  const head = attempt.head as ResponseHead;
  const hook = exchange.gateway.settings.modifyResponse;
  if (hook) {
    modifyResponse(exchange, attempt, head, hook, (changed) => send(exchange, attempt, changed));
  } else if (attempt.isComplete && !attempt.tunnel && attempt.heldBytes <= LARGEST_DEFERRED) {
    // Under load, reading all that has come and then answering all is much quicker than alternating.
    setImmediate(send, exchange, attempt, head);
  } else {
    send(exchange, attempt, head);
  }
}

function send(exchange: Exchange, attempt: Attempt, head: ResponseHead): void {
  if (exchange.isOver) return;
  // Other middleware, such as a timeout, has answered in the meantime.
  if (exchange.res.headersSent) {
    exchange.end();
    return;
  }
  attempt.target.counts.served++;
  if (attempt.tunnel && head.status === 101) {
    openTunnel(exchange, attempt.tunnel, head);
    return;
  }
  attempt.reader = new Relay(exchange, attempt, head);
  attempt.reader.read();
}
