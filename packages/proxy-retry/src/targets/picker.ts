import type { HttpRequest } from '@servehttp/core';
import type { BalancerSettings } from '../options/balancer.ts';
import type { Balancer } from './balancers/balancer.ts';
import { leastConnections, random, roundRobin } from './balancers/by-weight.ts';
import { custom } from './balancers/custom.ts';
import { consistentHash } from './balancers/hash.ts';
import { Fleet } from './lag.ts';
import type { Target } from './target.ts';

/** The most turns that are remembered as borrowed from one target. */
const MAX_BORROWED = 128;

/**
 * Which target gets an attempt: the balancer's choice, unless that one is full, lagging or in a slow
 * start. A full target is returned only if no other will do. A user's balancer may throw.
 */
export class Picker {
  readonly fleet = new Fleet();
  readonly #balancer: Balancer;
  /** The targets among which first attempts are shared. */
  #rotation: readonly Target[] = [];
  /** Healthy targets stall for a moment too. They get their turns back, so shares stay exact. */
  readonly #lenders = new Map<Target, Target[]>();

  constructor(settings: BalancerSettings) {
    this.#balancer = createBalancer(settings);
  }

  get hasAvailable(): boolean {
    return this.#rotation[0]?.health.isAvailable === true;
  }

  update(targets: readonly Target[]): void {
    this.#rotation = preferred(targets);
    this.#balancer.update(this.#rotation);
    this.fleet.update(this.#rotation);
    this.#lenders.clear();
  }

  /** For a first attempt. */
  pick(req: HttpRequest, time: number): Target | undefined {
    const balancer = this.#balancer;
    const rotation = this.#rotation;
    if (rotation.length === 0) return undefined;
    let due = balancer.pick(req);
    if (!due || balancer.isPinned) return due;
    if (!due.health.takesTurn(time)) {
      const warm = rotation.filter(({ health }) => !health.isEjected && !health.isWarming(time));
      if (warm.length > 0) due = balancer.pickAmong(warm, req) ?? due;
    }
    if (this.#lenders.size > 0) due = this.#repay(due, time);
    if (due.isReady(time)) return due;
    const other = this.#pickOther(due, rotation, req, time);
    if (other && other !== due && due.hasRoom && !due.lag.isSlow) this.#borrow(due, other);
    return other;
  }

  /** For a retry or a hedge. */
  pickAmong(candidates: readonly Target[], req: HttpRequest, time: number): Target | undefined {
    if (candidates.length === 0) return undefined;
    const best = preferred(candidates);
    const target = this.#balancer.pickAmong(best, req);
    if (!target || this.#balancer.isPinned || target.isReady(time)) return target;
    return this.#pickOther(target, best, req, time);
  }

  onLoad(target: Target): void {
    this.#balancer.onLoad?.(target);
  }

  #pickOther(skipped: Target, all: readonly Target[], req: HttpRequest, time: number) {
    let others = all.filter((target) => target.isReady(time));
    if (others.length === 0 && !skipped.hasRoom) others = all.filter(({ hasRoom }) => hasRoom);
    return others.length > 0 ? this.#balancer.pickAmong(others, req) : skipped;
  }

  #borrow(lender: Target, borrower: Target): void {
    const lenders = this.#lenders.get(borrower) ?? [];
    if (lenders.push(lender) > MAX_BORROWED) lenders.shift();
    this.#lenders.set(borrower, lenders);
  }

  #repay(borrower: Target, time: number): Target {
    const lenders = this.#lenders.get(borrower);
    const lender = lenders?.at(-1);
    if (!lenders || !lender?.isReady(time)) return borrower;
    lenders.pop();
    if (lenders.length === 0) this.#lenders.delete(borrower);
    return lender;
  }
}

function createBalancer(settings: BalancerSettings): Balancer {
  if (settings.kind === 'custom') return custom(settings.options);
  if (settings.kind === 'hash') return consistentHash(settings.options);
  if (settings.kind === 'least-connections') return leastConnections();
  return settings.kind === 'random' ? random() : roundRobin();
}

/**
 * The available targets of the best SRV priority (RFC 2782). If there is none, an ejected target may
 * still answer, which is better than an error.
 */
function preferred(targets: readonly Target[]): readonly Target[] {
  const available = targets.filter(({ health }) => health.isAvailable);
  if (available.length === 0) return targets;
  const best = available.reduce((least, { spec }) => Math.min(least, spec.priority), Infinity);
  return available.filter(({ spec }) => spec.priority === best);
}
