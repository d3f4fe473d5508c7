import { codedError, type Middleware, parseOptions, withSkip } from '@servehttp/core';
import { PACKAGE } from './events.ts';
import { Gateway } from './gateway.ts';
import type { ProxyRetryOptions } from './options.ts';
import { readSettings } from './settings.ts';
import type { ProxyRetry } from './types.ts';
import { upgradeListener } from './upgrade.ts';

/**
 * A reverse proxy that shares requests among `targets`, and tries another when one fails.
 *
 * @example
 * const proxy = proxyRetry({ targets: ['http://127.0.0.1:3001', 'http://127.0.0.1:3002'] });
 * app.use('/api', proxy);
 */
export function proxyRetry(options: ProxyRetryOptions): ProxyRetry {
  const settings = readSettings(options);
  const gateway = new Gateway(settings);

  const middleware: Middleware = function proxyRetry(req, res, next) {
    gateway.forward(req, res, next, false);
  };
  const methods: Pick<ProxyRetry, keyof ProxyRetry> = {
    upgrade: upgradeListener(gateway),
    addTarget(target) {
      if (gateway.isClosed) throw codedError('ERR_PROXY_CLOSED', 'The proxy is closed');
      gateway.targets.add(target, 'target');
    },
    removeTarget: (nameOrUrl) => gateway.targets.remove(String(nameOrUrl)),
    targets: () => gateway.targets.all().map((target) => target.status()),
    close: (closing) =>
      gateway.close(
        parseOptions(PACKAGE, closing, (read) => read.timeout('timeout', { min: 0 }) ?? 10_000),
      ),
  };
  return Object.assign(withSkip(settings.skip, middleware), methods);
}
