import type { TLSSocket } from 'node:tls';
import { type HttpRequest, hasConnectionLogin, isTrustedPeer } from '@servehttp/core';
import type { Settings } from '../options.ts';
import { type RequestHeaders, sentHeader } from '../rules/request-headers.ts';
import type { Credentials } from '../rules/sharing.ts';
import { matchesAny } from './key.ts';

const API_KEY_NAME = /(?:token|api[-_]?key|authorization)$/i;

/**
 * Returns the kind of credentials that limits sharing most. A header counts if the client sent it,
 * even though authentication has removed it since, and if earlier middleware added it. A user's
 * `trustProxy` function may throw.
 */
export function credentialsOf(req: HttpRequest, { ignoreCookies, trust }: Settings): Credentials {
  const { headers } = req;
  const authorization = sentHeader(req, 'authorization') ?? headers.authorization;
  if (hasConnectionLogin(req, authorization) || authorization !== undefined) return 'authorization';
  if (hasApiKey(req)) return 'api-key';
  // A trusted proxy's certificate identifies the proxy, not a user.
  const hasCertificate = (req.socket as TLSSocket | null)?.authorized === true;
  if (hasCertificate && !isTrustedPeer(req, trust)) return 'certificate';
  if (hasCookie(headers.cookie, ignoreCookies)) return 'cookie';
  return hasCookie(sentHeader(req, 'cookie'), ignoreCookies) ? 'cookie' : undefined;
}

function hasApiKey({ headers, rawHeaders = [] }: RequestHeaders): boolean {
  for (let index = 0; index < rawHeaders.length; index += 2) {
    if (isApiKeyName(rawHeaders[index] as string)) return true;
  }
  for (const name in headers) if (isApiKeyName(name) && headers[name] !== undefined) return true;
  return false;
}

/** The last letter rules out most names, at a fraction of the pattern's cost. */
function isApiKeyName(name: string): boolean {
  const last = name[name.length - 1];
  return (last === 'n' || last === 'y' || last === 'N' || last === 'Y') && API_KEY_NAME.test(name);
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
