import { Dicer } from '@fastify/busboy';
import { tooManyKeys } from '../errors.ts';
import { addField, createFields, type Fields } from '../values.ts';
import { decodeBody, markedCharset } from './charset.ts';
import { parseDisposition } from './disposition.ts';
import type { EncodedBody } from './format.ts';
import { parseMediaType } from './media-type.ts';

interface MultipartPart {
  /** One character for each byte. */
  headers: Record<string, string[] | undefined>;
  chunks: Buffer[];
}

/**
 * RFC 2046 section 5.1.1. The splitter stumbles over the spaces that may follow a boundary, and
 * would take a boundary after a bare line feed, with its whole part, for the text of the one before.
 */
function withCheckedBoundaries(bytes: Buffer, boundary: string): Buffer {
  const escaped = boundary.replace(/\W/g, '\\$&');
  const lines = new RegExp(`(^|\\r\\n?|\\n)--${escaped}(--)?[ \\t]*(?=(\\r\\n?|\\n|$))`, 'g');
  const isBare = (lineBreak: string) => lineBreak.length === 1;
  let isFound = false;
  const text = bytes.toString('latin1').replace(lines, (_line, before, closing = '', after) => {
    if (isBare(before) || (!closing && isBare(after))) throw new Error('lines must end in CRLF');
    isFound = true;
    return `${before}--${boundary}${closing}`;
  });
  if (!isFound) throw new Error(`no line holds the boundary "${boundary}"`);
  return text.length === bytes.length ? bytes : Buffer.from(text, 'latin1');
}

/** Busboy itself would read most charsets as UTF-8, so only its splitter is used. */
function splitParts(bytes: Buffer, boundary: string, maxParts: number): Promise<MultipartPart[]> {
  return new Promise((resolve, reject) => {
    const parts: MultipartPart[] = [];
    new Dicer({ boundary })
      .on('part', (stream) => {
        const part: MultipartPart = { headers: {}, chunks: [] };
        // The write below is synchronous, so this ends it and rejects.
        if (parts.push(part) > maxParts) throw tooManyKeys(maxParts);
        stream.on('header', (headers) => Object.assign(part, { headers }));
        stream.on('data', (chunk: Buffer) => part.chunks.push(chunk)).on('error', reject);
      })
      .on('error', reject)
      .on('finish', () => setImmediate(resolve, parts))
      .end(bytes);
  });
}

/** RFC 7578 section 4. */
function readPart({ headers, chunks }: MultipartPart, form: EncodedBody) {
  const { name, filename } = parseDisposition(headers['content-disposition']?.[0], form);
  const mediaType = parseMediaType(headers['content-type']?.[0]?.trim() || 'text/plain');
  if (name === undefined) throw new Error('a part has no Content-Disposition with a name');
  if (!mediaType) throw new Error(`"${name}" has an invalid Content-Type`);

  const bytes = Buffer.concat(chunks);
  const encoding = headers['content-transfer-encoding']?.[0]?.trim() ?? 'binary';
  // RFC 7578 section 4.7 deprecates the others.
  if (!/^(binary|[78]bit)$/i.test(encoding)) throw new Error(`"${name}" is encoded in ${encoding}`);

  if (filename === undefined) {
    const charset = markedCharset(bytes) ?? (mediaType.parameters.charset || form.charset);
    return { name, value: decodeBody({ ...form, bytes, charset }, `The field "${name}"`) };
  }
  // A browser sends this for a file input that was left empty.
  if (filename === '' && bytes.length === 0) return undefined;
  const baseName = filename.split(/[/\\]/).at(-1) ?? '';
  return { name, value: new File([bytes], baseName, { type: mediaType.type }) };
}

export async function decodeMultipart(body: EncodedBody): Promise<Fields> {
  const { bytes, mediaType, settings } = body;
  const { boundary } = mediaType.parameters;
  if (!boundary) throw new Error('Content-Type names no boundary');
  const unmarked = markedCharset(bytes) === 'utf-8' ? bytes.subarray(3) : bytes;
  const checked = withCheckedBoundaries(unmarked, boundary);
  const fields = createFields();
  for (const part of await splitParts(checked, boundary, settings.maxKeys)) {
    const field = readPart(part, body);
    if (field) addField(fields, field.name, field.value);
  }
  return fields;
}
