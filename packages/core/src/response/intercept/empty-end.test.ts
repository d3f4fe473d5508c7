import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { EMPTY, interceptResponse } from '../../index.ts';

describe.each(hosts)('on $name', (host) => {
  it.each([[''], [EMPTY]])('keeps earlier chunks whole when a sink ends with %j', async (last) => {
    const app = await host.serve([], (_req, res) => {
      interceptResponse(res, {
        start: (out) => ({ write: (chunk) => out.write(chunk), end: () => out.end(last) }),
      });
      for (const line of ['first\n', 'second line\n', 'third\n']) res.write(line);
      res.end();
    });
    expect((await app.request('/')).text).toBe('first\nsecond line\nthird\n');
  });
});
