import { hash } from 'node:crypto';

const MAX_KEY_LENGTH = 128;
const DIGESTED = 'sha256:';

/** A key of bounded length. Text that looks like a digest is digested too, so keys stay distinct. */
export const boundedKey = (key: string): string =>
  key.length > MAX_KEY_LENGTH || key.startsWith(DIGESTED)
    ? DIGESTED + hash('sha256', key, 'base64url')
    : key;

/** A copy for a table to keep. V8 keeps all of a long header alive for the sake of a slice of it. */
export const detachedKey = <Key>(key: Key): Key => JSON.parse(JSON.stringify(key));
