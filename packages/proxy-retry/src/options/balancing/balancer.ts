import { type HttpRequest, isRecord, type OptionReader } from '@servehttp/core';
import type { TargetInfo } from '../../types.ts';
import { type CookieBalancer, readStickyCookie } from './sticky-cookie.ts';

const NAMES = ['round-robin', 'random', 'least-connections'] as const;

export interface BalancerOptions {
  /** Default: `'round-robin'`, smooth and weighted. */
  balancer?: (typeof NAMES)[number] | CookieBalancer | HashBalancer | CustomBalancer;
}

export interface HashBalancer {
  /** Requests with the same key go to the same target. Those with none take turns. */
  hash(req: HttpRequest): string | string[] | number | undefined;
}

export interface CustomBalancer {
  /** Returns one of `candidates`, which is never empty, or nothing if none will do. */
  pick(candidates: readonly TargetInfo[], req: HttpRequest): TargetInfo | undefined;
}

export type BalancerSettings = ReturnType<typeof readBalancer>;

export function readBalancer(read: OptionReader<BalancerOptions>) {
  const given = read.raw('balancer');
  if (given === undefined) return { kind: 'round-robin' } as const;
  const kind = NAMES.find((name) => name === given);
  if (kind) return { kind };
  if (hasMethod<CustomBalancer>(given, 'pick')) return { kind: 'custom', options: given } as const;
  if (hasMethod<HashBalancer>(given, 'hash')) return { kind: 'hash', options: given } as const;
  if (isRecord(given) && 'cookie' in given) {
    return { kind: 'cookie', options: readStickyCookie(given as CookieBalancer) } as const;
  }
  return read.refuse(
    'balancer',
    "'round-robin', 'random', 'least-connections', { cookie }, { hash(req) } or { pick(candidates, req) }",
  );
}

const hasMethod = <Shape>(value: unknown, name: keyof Shape & string): value is Shape =>
  isRecord(value) && typeof value[name] === 'function';
