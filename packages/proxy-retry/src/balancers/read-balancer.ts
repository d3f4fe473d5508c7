import { isRecord, type OptionReader } from '@servehttp/core';
import type { CustomBalancer, HashBalancer, ProxyRetryOptions } from '../options.ts';
import type { Balancer } from './balancer.ts';
import { custom } from './custom.ts';
import { consistentHash } from './hash.ts';
import { leastConnections } from './least-connections.ts';
import { random } from './random.ts';
import { roundRobin } from './round-robin.ts';

const ACCEPTS =
  "'round-robin', 'random', 'least-connections', { hash(req) } or { pick(candidates, req) }";

export function readBalancer(read: OptionReader<ProxyRetryOptions>): Balancer {
  return read.custom('balancer', ACCEPTS, createBalancer) ?? roundRobin();
}

function createBalancer(given: unknown): Balancer | undefined {
  if (given === 'round-robin') return roundRobin();
  if (given === 'random') return random();
  if (given === 'least-connections') return leastConnections();
  if (hasMethod<CustomBalancer>(given, 'pick')) return custom(given);
  return hasMethod<HashBalancer>(given, 'hash') ? consistentHash(given) : undefined;
}

const hasMethod = <Shape>(value: unknown, name: keyof Shape & string): value is Shape =>
  isRecord(value) && typeof value[name] === 'function';
