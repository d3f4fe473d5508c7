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

export const events = {
  attempt: eventChannel<AttemptEvent>(PACKAGE, 'attempt'),
  retry: eventChannel<RetryInfo>(PACKAGE, 'retry'),
  hedge: eventChannel<{ req: HttpRequest; target: TargetInfo }>(PACKAGE, 'hedge'),
  budgetExhausted: eventChannel<{ req: HttpRequest }>(PACKAGE, 'budget-exhausted'),
  eject: eventChannel<{ target: TargetInfo; reason: 'requests' | 'probe' }>(PACKAGE, 'eject'),
  restore: eventChannel<{ target: TargetInfo }>(PACKAGE, 'restore'),
  error: eventChannel<{ req: HttpRequest; error: Error }>(PACKAGE, 'error'),
};
