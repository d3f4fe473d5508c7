import type { Controls } from './directives.ts';

// The one rule for sharing between users, for storing and for serving alike: a request with
// credentials shares only responses that state a lifetime above 0. Unless its credentials are just
// cookies, they must also say `public`, `s-maxage` or `must-revalidate`.

/** What a request has that may make its response personal, and that the key does not cover. */
export type Credentials = 'authorization' | 'cookie' | 'api-key' | 'certificate' | undefined;

/** Which requests a response is shared with. Stored entries hold these names. */
export type Sharing = 'anonymous' | 'cookies' | 'all';

/**
 * `public` alone allows nothing, although RFC 9111 section 3.5 says that it may: frameworks write
 * `public, max-age=0` on any file, and two users' files can have the same `ETag`.
 */
export function sharingOf({ directives, lifetime }: Controls): Sharing {
  if (!lifetime || directives.has('no-cache')) return 'anonymous';
  const isPublic = ['public', 's-maxage', 'must-revalidate'].some((name) => directives.has(name));
  return isPublic ? 'all' : 'cookies';
}

export function isSharedWith(sharing: Sharing, credentials: Credentials): boolean {
  if (credentials === undefined || sharing === 'all') return true;
  return sharing === 'cookies' && credentials === 'cookie';
}
