import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { withSkip } from '../index.ts';

describe.each(hosts)('skip on $name', (host) => {
  it.each([
    ['true', () => true, 200],
    ['false', () => false, 403],
    ['a promise of false', async () => false, 403],
    ['a rejection', () => Promise.reject(new Error('broken')), 500],
  ])('follows a skip that gives %s', async (_what, skip, status) => {
    const refusing = withSkip(skip, (_req, res) => res.writeHead(403).end());
    const app = await host.serve([refusing], (_req, res) => res.end());
    expect((await app.request()).status).toBe(status);
  });
});
