import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { codedError, type Middleware, parseOptions, withSkip } from '@servehttp/core';
import { reportOnCollect } from './collect.ts';
import { PACKAGE } from './events.ts';
import { Dispatcher } from './lifecycle/dispatcher.ts';
import { readTimeout, type Timeout } from './options/connections.ts';
import { type ProxyRetryOptions, readSettings } from './options/settings.ts';
import type { TargetOptions } from './options/targets.ts';
import { TargetSet } from './targets/target-set.ts';
import type { TargetStatus } from './types.ts';
import { upgradeListener } from './upgrade.ts';

/** Below the 10 seconds after which Fastify fails a hook and Docker kills a container. */
const CLOSE_TIMEOUT = 8000;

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
  /**
   * Replaces all targets at once. Those that stay keep their health and connections. Throws, with
   * nothing changed, if one is malformed. Resolves when the removed ones have no open requests.
   */
  setTargets(targets: ProxyRetryOptions['targets']): Promise<void>;
  /** A snapshot of each target's health and counts. */
  targets(): TargetStatus[];
  /**
   * Graceful shutdown: refuses new requests, closes WebSockets with code 1001, and lets open
   * requests finish. What is still open after `timeout` (default: 8 seconds) is aborted.
   */
  close(options?: { timeout?: Timeout }): Promise<void>;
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
  const stopReporting = reportOnCollect(targets);

  function refuseIfClosed(): void {
    if (dispatcher.isClosed) throw codedError('ERR_PROXY_CLOSED', 'The proxy is closed');
  }

  const middleware: Middleware = function proxyRetry(req, res, next) {
    dispatcher.forward(req, res, next);
  };
  const methods: Pick<ProxyRetry, keyof ProxyRetry> = {
    upgrade: upgradeListener(dispatcher),
    addTarget(target) {
      refuseIfClosed();
      targets.add(target);
    },
    setTargets(list) {
      refuseIfClosed();
      return targets.set(list);
    },
    removeTarget: (nameOrUrl) => targets.remove(String(nameOrUrl)),
    targets: () => targets.statuses(),
    close(closing) {
      const timeout = parseOptions(PACKAGE, closing, (read) =>
        readTimeout(read, 'timeout', { min: 0 }),
      );
      return dispatcher.close(timeout ?? CLOSE_TIMEOUT).finally(stopReporting);
    },
  };
  return Object.assign(withSkip(settings.skip, middleware), methods);
}
