import { parse } from 'content-type';
import { decodeBody, decodeText } from './charset.ts';
import { percentDecode } from './form.ts';
import type { EncodedBody } from './format.ts';

/** Reads a part's `Content-Disposition`, which is given with one character for each byte. */
export function parseDisposition(header: string | undefined, form: EncodedBody) {
  // Some clients escape with a backslash, but browsers send one as it is.
  const escaped = header?.trim().replace(/\\[\\"]?/g, (text) => text.padEnd(2, '\\'));
  // A disposition has the parameter syntax of a media type.
  const { parameters } = parse(escaped ?? '');

  function plain(key: string): string | undefined {
    const value = parameters[key];
    if (value === undefined) return undefined;
    // The three escapes that browsers and `FormData` make.
    const bytes = Buffer.from(value.replace(/%(22|0D|0A)/g, decodeURIComponent), 'latin1');
    return decodeBody({ ...form, bytes }, `The ${key} of a part`);
  }

  // RFC 7578 section 4.2 forbids this form (RFC 8187), but .NET sends a file's true name in it.
  const [, charset, encoded] = /^([\w-]+)'[\w-]*'(.*)$/.exec(parameters['filename*'] ?? '') ?? [];
  return {
    name: plain('name'),
    filename: encoded
      ? decodeText(percentDecode(encoded), charset, 'The filename of a part')
      : plain('filename'),
  };
}
