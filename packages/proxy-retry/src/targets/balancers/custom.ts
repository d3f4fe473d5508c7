import { type HttpRequest, ignore, isPromiseLike } from '@servehttp/core';
import { proxyError } from '../../errors.ts';
import type { CustomBalancer } from '../../options/balancer.ts';
import type { Target } from '../target.ts';
import type { Balancer } from './balancer.ts';

export function custom(balancer: CustomBalancer): Balancer {
  function chooserOf(targets: readonly Target[]) {
    const byInfo = new Map<unknown, Target>(targets.map((target) => [target.info, target]));
    const candidates = targets.map(({ info }) => info);
    return (req: HttpRequest): Target | undefined => {
      const chosen = balancer.pick(candidates, req);
      const target = byInfo.get(chosen);
      if (target || chosen === undefined) return target;
      if (isPromiseLike(chosen)) chosen.then(ignore, ignore);
      throw proxyError('BALANCER');
    };
  }

  /** It is asked again with the targets that have room. If it takes none of them, its choice waits. */
  function withRoom(chosen: Target | undefined, candidates: readonly Target[], req: HttpRequest) {
    if (!chosen || chosen.hasRoom) return chosen;
    const others = candidates.filter(({ hasRoom }) => hasRoom);
    return (others.length > 0 && chooserOf(others)(req)) || chosen;
  }

  let rotation: readonly Target[] = [];
  let choose = chooserOf(rotation);
  return {
    isPinned: true,
    update(targets) {
      rotation = targets;
      choose = chooserOf(targets);
    },
    pick: (req) => withRoom(choose(req), rotation, req),
    pickAmong: (candidates, req) => withRoom(chooserOf(candidates)(req), candidates, req),
  };
}
