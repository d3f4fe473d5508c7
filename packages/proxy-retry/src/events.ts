import { eventChannel, type HttpRequest } from '@servehttp/core';
import type { RetryInfo, TargetInfo } from './types.ts';

export const PACKAGE = 'proxy-retry';

interface AttemptEvent {
  req: HttpRequest;
  target: TargetInfo;
  attempt: number;
  status: number | undefined;
  error: Error | undefined;
  duration: number;
}

/** Subscribers may set `headers` for this attempt, and `wrap` to choose its async context. */
export interface AttemptStart {
  req: HttpRequest;
  target: TargetInfo;
  attempt: number;
  isHedge: boolean;
  method: string;
  url: string;
  headers: Record<string, string>;
  wrap: ((send: () => void) => unknown) | undefined;
}

interface AttemptEnd extends AttemptStart {
  status: number | undefined;
  httpVersion: string | undefined;
  error: Error | undefined;
  isCancelled: boolean;
}

export const events = {
  attemptStart: eventChannel<AttemptStart>(PACKAGE, 'attempt-start'),
  attemptEnd: eventChannel<AttemptEnd>(PACKAGE, 'attempt-end'),
  attempt: eventChannel<AttemptEvent>(PACKAGE, 'attempt'),
  retry: eventChannel<RetryInfo>(PACKAGE, 'retry'),
  hedge: eventChannel<{ req: HttpRequest; target: TargetInfo }>(PACKAGE, 'hedge'),
  budgetExhausted: eventChannel<{ req: HttpRequest }>(PACKAGE, 'budget-exhausted'),
  eject: eventChannel<{ target: TargetInfo; reason: 'requests' | 'probe' }>(PACKAGE, 'eject'),
  restore: eventChannel<{ target: TargetInfo }>(PACKAGE, 'restore'),
  dnsError: eventChannel<{ target: Pick<TargetInfo, 'name' | 'url'>; error: Error }>(
    PACKAGE,
    'dns-error',
  ),
  error: eventChannel<{ req: HttpRequest; error: Error }>(PACKAGE, 'error'),
};
