import { isUtf8 } from 'node:buffer';
import { malformed, tooManyKeys } from '../errors.ts';
import { addField, createFields, type Fields, UNDECODABLE } from '../values.ts';
import { decodeText, fallbackCharset } from './charset.ts';
import type { EncodedBody } from './format.ts';

interface UrlEncoding {
  charset?: string | undefined;
  defaultCharset: string | undefined;
  maxKeys?: number;
}

/**
 * `URLSearchParams` knows only UTF-8, and silently turns all else into U+FFFD. `encoded` has one
 * character for each byte, as a request target does.
 */
export function parseUrlEncoded(encoded: string, encoding: UrlEncoding): Fields {
  const { defaultCharset, maxKeys = Infinity } = encoding;
  const charset =
    encoding.charset ?? (defaultCharset && fallbackCharset(percentDecode(encoded), defaultCharset));
  const fields = createFields();
  let count = 0;
  for (const [pair] of encoded.matchAll(/[^&]+/g)) {
    if (++count > maxKeys) throw tooManyKeys(maxKeys);
    const split = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const encodedName = pair.slice(0, split);
    const name = decodeComponent(encodedName, charset, 'The name of a field');
    if (name === UNDECODABLE) {
      addField(fields, percentDecode(encodedName).toString(), UNDECODABLE);
    } else {
      const value = decodeComponent(pair.slice(split + 1), charset, `The field "${name}"`);
      addField(fields, name, value);
    }
  }
  return fields;
}

function decodeComponent(encoded: string, charset: string | undefined, subject: string) {
  if (charset === undefined && !/[%+\x80-\xff]/.test(encoded)) return encoded;
  const bytes = percentDecode(encoded.replaceAll('+', ' '));
  if ((charset ?? 'utf-8') === 'utf-8' && !isUtf8(bytes)) return UNDECODABLE;
  return decodeText(bytes, charset, subject);
}

export function percentDecode(encoded: string): Buffer {
  const toByte = (code: string) => String.fromCharCode(Number.parseInt(code.slice(1), 16));
  return Buffer.from(encoded.replace(/%[\da-f]{2}/gi, toByte), 'latin1');
}

export function decodeForm({ bytes, charset, settings }: EncodedBody): Fields {
  // Escapes stand for single bytes, so in a UTF-16 body they can only mean UTF-8.
  const isWide = /^utf-?16/.test(charset ?? '');
  const narrow = isWide ? Buffer.from(decodeText(bytes, charset)) : bytes;
  const encoded = withoutBlankLines(narrow)
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '');
  // An encoder escapes these brackets.
  const text = encoded.trim();
  const ends = text.slice(0, 1) + text.slice(-1);
  if (ends === '{}' || ends === '[]') throw mislabeled('JSON');
  if (ends === '<>') throw mislabeled('XML');
  const { defaultCharset, maxKeys } = settings;
  return parseUrlEncoded(encoded, { charset: isWide ? 'utf-8' : charset, defaultCharset, maxKeys });
}

/** A form parser takes the start of a JSON or XML document for the name of a field. */
export function checkParsedForm(form: unknown): void {
  const [name = ''] = Object.keys(form ?? {});
  if (/^\s*(\[\s*)?\{\s*"/.test(name)) throw mislabeled('JSON');
  if (/^\s*<(\?xml|[\w:-]+[\s/>])/.test(name)) throw mislabeled('XML');
}

/** `curl -d` and many libraries label any body as a form. */
function mislabeled(format: 'JSON' | 'XML') {
  const advice = `send Content-Type: application/${format.toLowerCase()}`;
  return malformed(`The body looks like ${format}, but is labeled as a form; ${advice}`);
}

/** An encoder escapes line breaks, so bare ones at the end are those of a file or of `echo`. */
function withoutBlankLines(bytes: Buffer): Buffer {
  const textEnd = bytes.findLastIndex((byte) => byte > 0x20) + 1;
  const lineBreak = bytes.toString('latin1', textEnd).search(/[\r\n]/);
  return lineBreak === -1 ? bytes : bytes.subarray(0, textEnd + lineBreak);
}
