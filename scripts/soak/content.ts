// Every body follows from what was asked and by whom, so a client can work out what it should get.
import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { Random } from './random.ts';

export const ANYONE = 'anyone';
export const BODY_LIMIT = 256 * 1024;

/** Files in the run's folder: the POSTs that targets have handled, and the body of `/version`. */
export const LEDGER = 'posts';
export const VERSION = 'version';

const SIZES = [200, 200, 2000, 2000, 2000, 16_000, 16_000, 70_000, 240_000];
const LARGE_SIZE = 3_000_000;
const FILE_SIZE = 5000;

const filler = (() => {
  const random = new Random('filler');
  const words = Array.from({ length: 500 }, () => random.below(2 ** 30).toString(36));
  return Buffer.from(Array.from({ length: LARGE_SIZE / 4 }, () => random.pick(words)).join(' '));
})();

/** The first line names the subject and the user. The rest is text that is particular to both. */
export function contentOf(subject: string, user: string): Buffer {
  const title = `${subject} for ${user}\n`;
  const random = new Random(title);
  let size = random.pick(SIZES);
  if (subject.startsWith('/large')) size = LARGE_SIZE;
  if (subject.startsWith('/file')) size = FILE_SIZE - title.length;
  const start = random.below(filler.length - size);
  return Buffer.concat([Buffer.from(title), filler.subarray(start, start + size)]);
}

/** The user that a request's credentials name. */
export const userOf = ({ authorization, cookie }: IncomingHttpHeaders): string =>
  (authorization ?? cookie ?? '').split(/[ =]/)[1] ?? ANYONE;

export const checksum = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/** Says what is wrong with a body, or returns `undefined` if it is the right one. */
export function flawOf(body: Buffer, subject: string, user: string): string | undefined {
  const expected = contentOf(subject, user);
  if (checksum(body) === checksum(expected)) return undefined;
  if (expected.subarray(0, body.length).equals(body)) {
    return `shortened body: ${body.length} of ${expected.length} bytes`;
  }
  const [title, , owner] = /^(.+) for (\S+)\n/.exec(body.toString('latin1', 0, 300)) ?? [];
  return owner && owner !== user ? `crossed body: ${title?.trim()}` : 'wrong body';
}
