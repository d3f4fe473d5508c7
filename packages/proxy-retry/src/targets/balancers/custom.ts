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

  let choose = chooserOf([]);
  return {
    isSticky: true,
    update(targets) {
      choose = chooserOf(targets);
    },
    pick: (req) => choose(req),
    pickAmong: (candidates, req) => chooserOf(candidates)(req),
  };
}
