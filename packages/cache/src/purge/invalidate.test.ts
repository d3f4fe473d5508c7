import { expect, it } from 'vitest';
import { FRESH, onEveryHostAndStore, statusOf } from '../../test/support.ts';

const GROUPS = { '/a': '"news", "a,b";x=1', '/b': '"News"', '/c': 'news', '/d': '"unclosed' };

onEveryHostAndStore((start) => {
  it.each([
    ['"news"', {}, ['/a', '/c']],
    ['"none", "a,b", "News"', {}, ['/a', '/b']],
    ['"news"', { path: '/failing' }, ['/a', '/c']],
    ['"news"', { method: 'GET' }, []],
    ['"news"', { method: 'OPTIONS' }, []],
    ['"news"', { host: 'other.test' }, []],
    ['"news', {}, []],
    ['"tag"', {}, []],
    [Array.from({ length: 257 }, (_, index) => `"${index}"`).join(), {}, Object.keys(GROUPS)],
  ])('obeys Cache-Group-Invalidation, case %#', async (list, write, expected) => {
    const app = await start((req, res) => {
      const groups = GROUPS[req.url];
      if (groups) res.writeHead(200, { ...FRESH, 'cache-groups': groups, 'cache-tag': 'tag' });
      else res.writeHead(req.url === '/failing' ? 409 : 200, { 'cache-group-invalidation': list });
      res.end();
    });
    const get = (path) => app.get({ host: 'a.test' }, path);
    for (const path in GROUPS) await get(path);
    const { path = '/write', method = 'POST', host = 'a.test' } = write;
    await app.request(path, { method, headers: { host } });
    const missing = [];
    for (const each in GROUPS) if (!statusOf(await get(each)).startsWith('hit')) missing.push(each);
    expect(missing).toEqual(expected);
  });
});
