import { chain } from '@servehttp/mount';
import Fastify from 'fastify';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import {
  answer,
  holdTimeLimits,
  ok,
  overrun,
  quick,
  steps,
  throwing,
  unavailable,
} from '../../test/support.ts';
import { currentAttempt, retryMax } from '../index.ts';

const mounted = (options, handler) => chain(retryMax({ ...quick, ...options }), handler);
const wrapping = (options, handler) => retryMax({ ...quick, ...options }, handler);
const pairs = [mounted, wrapping].flatMap((outer) =>
  [mounted, wrapping].map((inner) => ({
    name: `${inner.name} within ${outer.name}`,
    outer,
    inner,
  })),
);

describe.each(hosts)('nesting on $name', (host) => {
  describe.each(pairs)('$name', ({ outer, inner }) => {
    it('does not multiply attempts', async () => {
      for (const step of [unavailable, throwing({ status: 503 })]) {
        const handler = steps(step);
        const app = await host.serve([], outer({}, inner({ maxAttempts: 3 }, handler)));
        expect((await app.request()).status).toBe(503);
        // A throw passes a mounted one unseen, on its way to a wrapper.
        const isOuters = inner === mounted && outer === wrapping && step !== unavailable;
        expect(handler.runs).toHaveLength(isOuters ? 5 : 3);
      }
    });

    it('leaves the outer one what the inner one does not retry', async () => {
      const answers = [answer(409), unavailable, ok];
      const handler = (req, res) => answers.shift()(req, res);
      const retryableChecker = ({ status }) => status === 409;
      const app = await host.serve([], outer({ retryableChecker }, inner({}, handler)));
      expect((await app.request()).text).toBe('ok');
    });

    it('stops the inner one at the outer deadline', async () => {
      holdTimeLimits();
      const signals = [];
      const handler = steps(unavailable, (req) =>
        overrun(signals.push(currentAttempt(req).signal)),
      );
      const app = await host.serve([], outer({ deadline: 10 }, inner({}, handler)));
      expect((await app.request()).status).toBe(504);
      expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
    });
  });

  it('counts once when one middleware is mounted twice', async () => {
    const retrying = retryMax({ ...quick, maxAttempts: 3 });
    const handler = steps(unavailable);
    await (await host.serve([retrying, retrying], handler)).request();
    expect(handler.runs).toEqual([1, 2, 3]);
  });
});

it('sends the failure of a request that no server carried', async () => {
  const app = Fastify();
  const retrying = retryMax(quick);
  app.addHook('onRequest', (request, reply, done) => retrying(request.raw, reply.raw, done));
  app.get('/', (_request, reply) => reply.code(503).send('failure'));
  expect(await app.inject('/')).toMatchObject({ statusCode: 503, body: 'failure' });
});
