import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import {
  codedError,
  type Duration,
  type Middleware,
  parseOptions,
  withSkip,
} from '@servehttp/core';
import { PACKAGE } from './events.ts';
import { Dispatcher } from './lifecycle/dispatcher.ts';
import { type ProxyRetryOptions, readSettings } from './options/settings.ts';
import type { TargetOptions } from './options/targets.ts';
import { TargetSet } from './targets/target-set.ts';
import type { TargetStatus } from './types.ts';
import { upgradeListener } from './upgrade.ts';

export interface ProxyRetry extends Middleware {
  /** Proxies WebSockets: `server.on('upgrade', proxy.upgrade)`. */
  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Throws if the target is malformed or its name is taken. */
  addTarget(target: string | URL | TargetOptions): void;
  /**
   * Stops sending requests to a target, given by name or URL. Resolves when those under way have
   * finished, with `false` if there was no such target.
   */
  removeTarget(nameOrUrl: string | URL): Promise<boolean>;
  /** A snapshot of each target's health and counts. */
  targets(): TargetStatus[];
  /**
   * Refuses new requests, lets those under way finish and closes every connection. What is still
   * open after `timeout` (default: 10 seconds) is broken off.
   */
  close(options?: { timeout?: Duration }): Promise<void>;
}

/**
 * A reverse proxy that shares requests among `targets`, and tries another when one fails.
 *
 * @example
 * const proxy = proxyRetry({ targets: ['http://127.0.0.1:3001', 'http://127.0.0.1:3002'] });
 * app.use('/api', proxy);
 */
export function proxyRetry(options: ProxyRetryOptions): ProxyRetry {
  const settings = readSettings(options);
  const targets = new TargetSet(settings);
  const dispatcher = new Dispatcher(settings, targets);

  const middleware: Middleware = function proxyRetry(req, res, next) {
    dispatcher.forward(req, res, next, false);
  };
  const methods: Pick<ProxyRetry, keyof ProxyRetry> = {
    upgrade: upgradeListener(dispatcher),
    addTarget(target) {
      if (dispatcher.isClosed) throw codedError('ERR_PROXY_CLOSED', 'The proxy is closed');
      targets.add(target, 'target');
    },
    removeTarget: (nameOrUrl) => targets.remove(String(nameOrUrl)),
    targets: () => targets.all().map((target) => target.status()),
    close: (closing) =>
      dispatcher.close(
        parseOptions(PACKAGE, closing, (read) => read.timeout('timeout', { min: 0 }) ?? 10_000),
      ),
  };
  return Object.assign(withSkip(settings.skip, middleware), methods);
}
