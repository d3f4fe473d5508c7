import { tooDeep, tooManyKeys } from '../errors.ts';
import type { Limits } from '../options.ts';
import { decodeBody } from './charset.ts';
import type { EncodedBody } from './format.ts';

export function decodeJson(body: EncodedBody): unknown {
  const text = decodeBody(body);
  checkBeforeParsing(text, body.settings);
  return JSON.parse(text);
}

/**
 * `JSON.parse` spends up to 75 bytes for each one it reads, and cannot be stopped. This counts no
 * more than the value will hold, and leaves the exact count to `checkShape`.
 */
function checkBeforeParsing(text: string, { maxDepth, maxKeys }: Limits): void {
  let depth = 0;
  let commas = 0;
  let nestedValues = -1;
  for (let index = 0; index < text.length; index++) {
    const char = text[index];
    if (char === '"') {
      index = endOfString(text, index);
    } else if (char === ',') {
      if (depth > 0 && ++commas > maxKeys) throw tooManyKeys(maxKeys);
    } else if (char === '[' || char === '{') {
      if (++depth > maxDepth) throw tooDeep(maxDepth);
      if (++nestedValues > maxKeys) throw tooManyKeys(maxKeys);
    } else if (char === ']' || char === '}') {
      depth--;
    }
  }
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}
