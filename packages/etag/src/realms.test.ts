import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { etag } from './index.ts';

// Jest runs an application in one realm, and Node's own modules in another.
describe.each(hosts)('values of another realm on $name', (host) => {
  it.each(['new Date(0)', '({ lastModified: new Date(0) })'])('are accepted: %s', async (code) => {
    const app = await host.serve([etag({ current: () => runInNewContext(code) })], (_req, res) =>
      res.end(runInNewContext('new Uint8Array([104, 105])')),
    );
    const { text, headers } = await app.request('/');
    expect([text, headers['last-modified']]).toEqual(['hi', 'Thu, 01 Jan 1970 00:00:00 GMT']);
  });
});
