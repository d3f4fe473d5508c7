import { tooManyKeys } from '../errors.ts';
import { addField, createFields, type Fields } from '../values.ts';
import { decodeText } from './charset.ts';
import type { EncodedBody } from './format.ts';

/**
 * `URLSearchParams` knows only UTF-8, and turns all else into U+FFFD without a word. `encoded` has
 * one character for each byte, as a request target does.
 */
export function parseUrlEncoded(encoded: string, charset?: string, maxKeys = Infinity): Fields {
  const fields = createFields();
  let count = 0;
  for (const [pair] of encoded.matchAll(/[^&]+/g)) {
    if (++count > maxKeys) throw tooManyKeys(maxKeys);
    const split = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const name = decodeComponent(pair.slice(0, split), charset, 'The name of a field');
    addField(fields, name, decodeComponent(pair.slice(split + 1), charset, `The field "${name}"`));
  }
  return fields;
}

function decodeComponent(encoded: string, charset: string | undefined, subject: string): string {
  if (charset === undefined && !/[%+\x80-\xff]/.test(encoded)) return encoded;
  return decodeText(percentDecode(encoded.replaceAll('+', ' ')), charset, subject);
}

export function percentDecode(encoded: string): Buffer {
  const toByte = (code: string) => String.fromCharCode(Number.parseInt(code.slice(1), 16));
  return Buffer.from(encoded.replace(/%[\da-f]{2}/gi, toByte), 'latin1');
}

export function decodeForm({ bytes, charset, limits }: EncodedBody): Fields {
  // Escapes stand for single bytes, so in a UTF-16 body they can only mean UTF-8.
  const isWide = /^utf-?16/.test(charset ?? '');
  const narrow = isWide ? Buffer.from(decodeText(bytes, charset)) : bytes;
  const encoded = withoutBlankLines(narrow)
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '');
  return parseUrlEncoded(encoded, isWide ? undefined : charset, limits.maxKeys);
}

/** An encoder escapes line breaks, so bare ones at the end are those of a file or of `echo`. */
function withoutBlankLines(bytes: Buffer): Buffer {
  const textEnd = bytes.findLastIndex((byte) => byte > 0x20) + 1;
  const lineBreak = bytes.toString('latin1', textEnd).search(/[\r\n]/);
  return lineBreak === -1 ? bytes : bytes.subarray(0, textEnd + lineBreak);
}
