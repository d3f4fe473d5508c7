import type { IncomingMessage } from 'node:http';
import {
  type HttpRequest,
  type HttpResponse,
  type Next,
  type OptionReader,
  readTrustProxy,
  type Size,
  type TrustProxy,
} from '@servehttp/core';
import { TOKEN } from '../http.ts';
import type { ProxyRequest, ProxyResponse } from '../types.ts';
import { compileRewrite, type Rewrite } from './rewrite.ts';
import { type RewriteCookiesOptions, readRewriteCookies } from './rewrite-cookies.ts';

export interface ForwardingOptions {
  /** The largest body that is recorded for a retry, or read by `readBody`. Default: `'1mb'`. */
  maxBodySize?: Size;
  /** Sends the client's `Host` in place of the target's. Default: `false`. */
  preserveHost?: boolean;
  /** Whose `X-Forwarded-*` headers are passed on. Default: nobody's. */
  trustProxy?: TrustProxy;
  /** Adds this proxy to `Via`. nginx compresses no response to such a request. Default: `true`. */
  via?: boolean;
  /** Changes the path. The first rule that matches is used. Default: none. */
  rewrite?: Rewrite;
  /**
   * Maps the target's origin and base path to the public ones in `Location`, `Content-Location`
   * and `Refresh`. Default: `false`.
   */
  rewriteLocation?: boolean;
  /** Does the same for `Domain` and `Path` in `Set-Cookie`. Default: `false`. */
  rewriteCookies?: boolean | RewriteCookiesOptions;
  /** Runs before each attempt, and may be async. Default: none. */
  modifyRequest?(request: ProxyRequest, req: HttpRequest): unknown;
  /** Runs once, on the response that the client will get, and may be async. Default: none. */
  modifyResponse?(response: ProxyResponse, req: HttpRequest): unknown;
  /** Protocols that `proxy.upgrade` tunnels besides WebSocket, such as `'tcp'`. Default: none. */
  upgradeProtocols?: readonly string[];
  /** Upgrades bypass all middleware. Return `false` to refuse one with 403. Default: all pass. */
  authorizeUpgrade?(req: IncomingMessage): boolean | Promise<boolean>;
  /** Answers a request that failed. Default: the error goes to `next`. */
  errorHandler?(
    error: Error & { status?: number; code?: string },
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
  ): unknown;
}

export type ForwardingSettings = ReturnType<typeof readForwarding>;

/** RFC 9110 section 7.8. Through `h2c`, a client could send requests that no middleware sees. */
const PROTOCOL = new RegExp(`^(?!h2c$)${TOKEN}(?:/${TOKEN})?$`, 'i');
const PROTOCOL_NAMES = "names such as 'tcp' or 'SPDY/3.1', but not 'h2c'";

export function readForwarding(read: OptionReader<ForwardingOptions>) {
  const protocols = read.list('upgradeProtocols', PROTOCOL_NAMES, (name) =>
    typeof name === 'string' && PROTOCOL.test(name) ? name : undefined,
  );
  return {
    maxBodySize: read.size('maxBodySize') ?? 1024 * 1024,
    preserveHost: read.boolean('preserveHost') ?? false,
    trust: readTrustProxy(read),
    via: read.boolean('via') ?? true,
    rewrite: read.custom(
      'rewrite',
      "patterns such as { '/api/*': '/$1' }, a list of [from, to] rules such as [[/^\\/api/, '']], or a function",
      compileRewrite,
    ),
    rewriteLocation: read.boolean('rewriteLocation') ?? false,
    rewriteCookies: readRewriteCookies(read),
    modifyRequest: read.function('modifyRequest'),
    modifyResponse: read.function('modifyResponse'),
    upgradeProtocols: ['websocket', ...(protocols ?? [])],
    authorizeUpgrade: read.function('authorizeUpgrade'),
    errorHandler: read.function('errorHandler'),
  };
}
