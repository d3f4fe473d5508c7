import { cache } from '@servehttp/cache';
import { gzip } from '@servehttp/gzip';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';

/** Like express-session and cookie-session, it sets its cookie when the head is written. */
function session(req, res, next) {
  const { writeHead } = res;
  res.writeHead = (...args) => {
    if (req.token) res.setHeader('Set-Cookie', `token=${req.token}`);
    return writeHead.apply(res, args);
  };
  next();
}

const senders = {
  whole: (res, token) => res.end(token.repeat(2000)),
  streamed: (res, token) => res.write(token, () => setImmediate(() => res.end(token))),
  bodiless: (res) => res.writeHead(204).end(),
};

describe.each(hosts)('behind a session on $name', (host) => {
  describe.each([
    ['cache()', () => [cache()]],
    ['gzip() and cache()', () => [gzip(), cache()]],
  ])('%s', (_name, stack) => {
    it.each(Object.keys(senders))('stores a %s response only if no cookie is set', async (kind) => {
      let runs = 0;
      const app = await host.serve([session, ...stack()], (req, res) => {
        runs++;
        if (req.url === '/form') req.token = `${runs}`;
        res.setHeader('Content-Type', 'text/plain');
        res.setHeader('Cache-Control', 'max-age=60');
        senders[kind](res, `${runs}`);
      });
      const visit = async (path) => {
        const { headers } = await app.request(path, { headers: { 'accept-encoding': 'gzip' } });
        return headers['set-cookie'];
      };
      expect([await visit('/form'), await visit('/form')]).toEqual([['token=1'], ['token=2']]);
      await visit('/about');
      await visit('/about');
      expect(runs).toBe(3);
    });
  });
});
