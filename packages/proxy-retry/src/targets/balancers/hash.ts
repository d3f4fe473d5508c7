import { type HttpRequest, ignore, isPromiseLike } from '@servehttp/core';
import type { HashBalancer } from '../../options/balancer.ts';
import type { Target } from '../target.ts';
import type { Balancer } from './balancer.ts';
import { roundRobin } from './by-weight.ts';

const SLOTS = 2 ** 15;

/**
 * Each key falls in a slot, and each slot goes to the target that bids highest for it (weighted
 * rendezvous hashing). A target that comes or goes thus moves only its own keys, and every process
 * agrees. A slot's winner is remembered until the targets change.
 */
export function consistentHash(options: HashBalancer): Balancer {
  const keyless = roundRobin();
  const winners = new Array<Target | undefined>(SLOTS);
  let rotation: readonly Target[] = [];
  let seeds: number[] = [];
  let hadKey = false;

  function slotOf(req: HttpRequest): number | undefined {
    const key = options.hash(req) ?? '';
    if (isPromiseLike(key)) {
      key.then(ignore, ignore);
      throw new TypeError('balancer.hash must return its key, not a promise');
    }
    hadKey = key !== '';
    return hadKey ? hashText(String(key)) % SLOTS : undefined;
  }

  return {
    get isPinned() {
      return hadKey;
    },
    update(targets) {
      rotation = targets;
      seeds = targets.map(seedOf);
      winners.fill(undefined);
      keyless.update(targets);
    },
    pick(req) {
      const slot = slotOf(req);
      if (slot === undefined) return keyless.pick(req);
      winners[slot] ??= highestBidder(slot, rotation, seeds);
      return winners[slot];
    },
    pickAmong(candidates, req) {
      const slot = slotOf(req);
      if (slot === undefined) return keyless.pickAmong(candidates, req);
      return highestBidder(slot, candidates, candidates.map(seedOf));
    },
  };
}

const seedOf = ({ info }: Target) => hashText(info.name);

function highestBidder(slot: number, targets: readonly Target[], seeds: number[]): Target {
  const salt = scramble(slot);
  let winner = 0;
  let highest = 0;
  for (let index = 0; index < targets.length; index++) {
    const chance = (scramble(salt ^ (seeds[index] as number)) + 0.5) / 2 ** 32;
    const bid = (targets[index] as Target).info.weight / -Math.log(chance);
    if (bid <= highest) continue;
    highest = bid;
    winner = index;
  }
  return targets[winner] as Target;
}

/** FNV-1a. */
function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return scramble(hash);
}

/** The finalizer of MurmurHash3. */
function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}
