import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { interceptResponse } from '../../index.ts';

const answering = (answer) => (_req, res, next) => {
  const out = interceptResponse(res, { start: () => undefined });
  next();
  setTimeout(() => answer(out.takeOver()), 20);
};

describe.each(hosts)('a take-over on $name', (host) => {
  it("sends its own trailers, and none of the handler's", async () => {
    for (const trailers of [{ 'x-own': '1' }, undefined]) {
      const answer = (own) => {
        own.write('body');
        if (trailers) own.addTrailers(trailers);
        own.end();
      };
      const app = await host.serve([answering(answer)], (_req, res) => {
        res.addTrailers({ 'x-handler': '1' });
      });
      expect(Object.keys((await app.request()).trailers)).toEqual(Object.keys(trailers ?? {}));
    }
  });

  it('streams though the handler corked the response', async () => {
    const app = await host.serve([answering((own) => own.write('live'))], (_req, res) => {
      res.cork();
    });
    const { stream } = await app.open().response;
    expect(String((await once(stream, 'data'))[0])).toBe('live');
  });
});
