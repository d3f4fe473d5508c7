import type { TLSSocket } from 'node:tls';
import { type HttpRequest, hasConnectionLogin, isTrustedPeer } from '@servehttp/core';
import type { Settings } from '../options.ts';
import { sentHeader } from '../rules/request-headers.ts';
import type { Credentials } from '../rules/sharing.ts';
import { matchesAny } from './key.ts';

const API_KEY_HEADERS = ['x-api-key', 'api-key', 'apikey', 'x-auth-token', 'x-access-token'];

/**
 * A header counts if the client sent it, even though authentication has removed it since, and if
 * earlier middleware added it. A user's `trustProxy` function may throw.
 */
export function credentialsOf(req: HttpRequest, { ignoreCookies, trust }: Settings): Credentials {
  const authorization = sentHeader(req, 'authorization') ?? req.headers.authorization;
  if (hasConnectionLogin(req, authorization) || authorization !== undefined) return 'authorization';
  if (hasCookie(req.headers.cookie, ignoreCookies)) return 'cookie';
  if (hasCookie(sentHeader(req, 'cookie'), ignoreCookies)) return 'cookie';
  for (const name of API_KEY_HEADERS) {
    if ((req.headers[name] ?? sentHeader(req, name)) !== undefined) return 'api-key';
  }
  // A trusted proxy's certificate identifies the proxy, not a user.
  const hasCertificate = (req.socket as TLSSocket | null)?.authorized === true;
  return hasCertificate && !isTrustedPeer(req, trust) ? 'certificate' : undefined;
}

function hasCookie(header: string | string[] | undefined, ignored: readonly string[]): boolean {
  if (header === undefined) return false;
  if (ignored.length === 0 || typeof header !== 'string') return true;
  return header.split(';').some((cookie) => {
    const equals = cookie.indexOf('=');
    // Browsers send a cookie that has no name as its value alone.
    if (equals < 0) return cookie.trim() !== '';
    return !matchesAny(ignored, cookie.slice(0, equals).trim());
  });
}
