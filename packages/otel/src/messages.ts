// The parts of the other packages' diagnostics messages that this one reads.
import type { HttpRequest } from '@servehttp/core';

export interface Target {
  name: string;
  url: string;
}

/** One object, published when the work starts and again, with its outcome, when it ends. */
export interface Operation {
  req: HttpRequest;
  /** Set by a subscriber, to run the work in an async context of its choice. */
  wrap?: <Result>(run: () => Result) => Result;
  status?: number;
  error?: unknown;
}

export interface ProxyAttempt extends Operation {
  target: Target;
  attempt: number;
  isHedge: boolean;
  method: string;
  url: string;
  /** Filled by subscribers, and sent with this attempt only. */
  headers: Record<string, string>;
  httpVersion?: string;
  isCancelled?: boolean;
}

export interface ProxyStatus {
  targets: (Target & { state: string; isLagging: boolean })[];
  queued: number;
}

/** The message of each channel, by its name after `servehttp:`. */
interface Messages {
  'proxy-retry:attempt-start': ProxyAttempt;
  'proxy-retry:attempt-end': ProxyAttempt;
  'proxy-retry:retry': { target: Target };
  'proxy-retry:hedge': { target: Target };
  'proxy-retry:budget-exhausted': unknown;
  'proxy-retry:eject': { target: Target; reason: string };
  'proxy-retry:dns-error': { target: Target; error: unknown };
  'proxy-retry:error': { error: Error & { status?: number } };
  'retry-max:retry': unknown;
  'retry-max:retry-start': Operation & { attempt: number };
  'retry-max:retry-end': Operation;
  'retry-max:store-error': { error: unknown };
  'cache:outcome': { outcome: string };
  'cache:refresh-start': Operation;
  'cache:refresh-end': Operation;
  'cache:store-error': { error: unknown };
  'rate-limit:refused': unknown;
  'rate-limit:store-error': { error: unknown };
  'redis:subscription-error': { error: unknown };
  'body-limit:refused': { error: unknown };
}

export type Subscribers = { [Name in keyof Messages]?: (message: Messages[Name]) => void };
