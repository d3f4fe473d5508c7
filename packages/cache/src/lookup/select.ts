import type { Settings } from '../options.ts';
import { readControls } from '../rules/directives.ts';
import { isSharedWith, type Sharing, sharingOf } from '../rules/sharing.ts';
import { matchesVary } from '../rules/variants.ts';
import type { Meta } from '../stores/entry.ts';
import type { CacheRequest } from './request.ts';

/** Whether a stored response is one that the request may be given (RFC 9111 section 4.1). */
export function isMatch({ req, credentials }: CacheRequest, meta: Meta, settings: Settings) {
  const sharing = meta.sharing ?? inferSharing(meta, settings);
  if (!sharing || !isSharedWith(sharing, credentials)) return false;
  return !meta.audience || matchesVary(req, meta.audience);
}

/** For an entry that version 0.1 stored. Returns `undefined` if it must not be used at all. */
function inferSharing(meta: Meta, { cdnCacheControl }: Settings): Sharing | undefined {
  const { headers } = meta;
  // Its groups were not indexed, so no invalidation would find it.
  if (headers['cache-groups']) return undefined;
  if (headers['cdn-cache-control'] && !cdnCacheControl) return undefined;
  if (meta.isAnonymous) return 'anonymous';
  // That version took `public` without a lifetime as permission to store one user's response.
  const controls = readControls(headers, meta.bornAt, cdnCacheControl);
  const isGuessed = controls.lifetime === undefined && controls.directives.has('public');
  return meta.lifetime === 0 || isGuessed ? undefined : sharingOf(controls);
}
