import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { invalidText, unsupportedCharset } from '../errors.ts';
import type { EncodedBody } from './format.ts';

const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** The charset that a byte-order mark shows. It outranks any label (RFC 7303 section 3.2). */
export function markedCharset(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** The same for a document, which begins in ASCII, so that a zero byte gives UTF-16 away. */
export function evidentCharset(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  if (first === 0 && second) return 'utf-16be';
  if (first && second === 0) return 'utf-16le';
  return markedCharset(bytes);
}

/** For text that names no charset. Valid UTF-8 is hardly ever anything else, so it stays UTF-8. */
export const fallbackCharset = (bytes: Buffer, defaultCharset: string | undefined) =>
  defaultCharset && !isUtf8(bytes) ? defaultCharset : undefined;

/** A body, or a piece of one, as text. */
export function decodeBody({ bytes, charset, settings }: EncodedBody, subject?: string): string {
  return decodeText(bytes, charset ?? fallbackCharset(bytes, settings.defaultCharset), subject);
}

/** Throws for bytes that the charset does not have, where a guess would change the user's text. */
export function decodeText(bytes: Buffer, charset = 'utf-8', subject = 'The body'): string {
  if (charset === 'utf-8' && isUtf8(bytes)) return withoutMark(bytes.toString());
  const decoder = decoderFor(charset);
  try {
    // Outside stream mode, some Node releases read windows-1252 as ISO-8859-1 and lose the euro.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    throw invalidText(subject, decoder.encoding, error);
  }
}

const withoutMark = (text: string) => (text.startsWith('\ufeff') ? text.slice(1) : text);

function decoderFor(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw unsupportedCharset(charset);
  }
}
