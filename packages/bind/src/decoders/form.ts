import { tooManyKeys } from '../errors.ts';
import { addField, createFields, type Fields } from '../fields.ts';
import { decodeText } from '../text.ts';
import type { Source } from './format.ts';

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
  const bytes = encoded
    .replaceAll('+', ' ')
    .replace(/%[\da-f]{2}/gi, (code) => String.fromCharCode(Number.parseInt(code.slice(1), 16)));
  return decodeText(Buffer.from(bytes, 'latin1'), charset, subject);
}

export function decodeForm({ bytes, charset, limits }: Source): Fields {
  // Escapes stand for single bytes, so in a UTF-16 body they can only mean UTF-8.
  const isWide = /^utf-?16/.test(charset ?? '');
  const narrow = isWide ? Buffer.from(decodeText(bytes, charset)) : bytes;
  // An encoder escapes line breaks, so a bare one at the end is that of a file or of `echo`.
  const encoded = narrow.toString('latin1').replace(/^\xef\xbb\xbf|\r?\n$|\r$/g, '');
  return parseUrlEncoded(encoded, isWide ? undefined : charset, limits.maxKeys);
}
