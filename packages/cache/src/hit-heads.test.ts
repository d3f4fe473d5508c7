import { expect, it } from 'vitest';
import { FRESH, numbered, onEveryHost, statusOf, stopClock } from '../test/support.ts';

onEveryHost((start) => {
  it('gives each hit the age of its own moment', async () => {
    const advance = stopClock();
    const app = await start(numbered(FRESH));
    await app.get();
    const seen = [];
    for (const seconds of [0, 0.5, 0.5, 3]) {
      advance(seconds);
      const hit = await app.get();
      seen.push(`${hit.headers.age} ${statusOf(hit)}`);
    }
    expect(seen).toEqual(['0 hit; ttl=60', '0 hit; ttl=59', '1 hit; ttl=59', '4 hit; ttl=56']);
  });

  it("replaces an earlier default, and keeps each request's own fields", async () => {
    stopClock();
    const earlier = (req, res, next) => {
      res.setHeader('Cache-Control', 'no-store');
      if (req.headers['x-set']) res.setHeader(req.headers['x-set'], 'own');
      next();
    };
    const app = await start(numbered({ ...FRESH, vary: 'accept' }), { before: [earlier] });
    await app.get();
    const seen = [];
    for (const name of ['x-id', 'vary', '']) {
      const { headers } = await app.get({ 'x-set': name });
      seen.push([headers['cache-control'], headers['x-id'], headers.vary]);
    }
    expect(seen).toEqual([
      ['max-age=60', 'own', 'accept'],
      ['max-age=60', undefined, 'own, accept'],
      ['max-age=60', undefined, 'accept'],
    ]);
    expect(app.runs).toBe(1);
  });
});
