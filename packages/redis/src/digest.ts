import { hash } from 'node:crypto';

export const DIGEST_LENGTH = 22;

/** Stands for any values in a key: short, free of braces, and silent about a user's secrets. */
export const digest = (...parts: (string | number)[]): string =>
  hash('sha256', JSON.stringify(parts), 'base64url').slice(0, DIGEST_LENGTH);
