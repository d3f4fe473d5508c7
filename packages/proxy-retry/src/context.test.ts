import { AsyncLocalStorage } from 'node:async_hooks';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { target } from '../test/fixtures.ts';
import { proxyRetry } from './index.ts';

describe.each(hosts)('on $name', (host) => {
  it("runs hooks in their own request's async context, on a shared connection", async () => {
    const context = new AsyncLocalStorage();
    const backend = await target();
    const proxy = proxyRetry({
      targets: [backend.url],
      modifyResponse(response) {
        response.headers['x-context'] = context.getStore();
      },
    });
    onTestFinished(() => proxy.close());
    const app = await host.serve([(req, _res, next) => context.run(req.url, next), proxy]);
    for (const path of ['/ada', '/grace']) {
      expect((await app.request(path)).headers['x-context']).toBe(path);
    }
    expect(backend.sockets.opened).toBe(1);
  });
});
