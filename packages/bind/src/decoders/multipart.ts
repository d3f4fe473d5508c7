import { MIMEType } from 'node:util';
import { Dicer } from '@fastify/busboy';
import { tooManyKeys } from '../errors.ts';
import { addField, createFields, type Fields } from '../fields.ts';
import { decodeText, markedCharset } from '../text.ts';
import type { Source } from './format.ts';

interface Part {
  /** One character for each byte. */
  headers: Record<string, string[] | undefined>;
  chunks: Buffer[];
}

/** Busboy itself would read most charsets as UTF-8, so only its splitter is used. */
function splitParts(bytes: Buffer, boundary: string, maxParts: number): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const parts: Part[] = [];
    new Dicer({ boundary })
      .on('part', (stream) => {
        const part: Part = { headers: {}, chunks: [] };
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
function readPart({ headers, chunks }: Part, formCharset: string | undefined) {
  // A disposition has the parameter syntax of a media type.
  const { params } = new MIMEType(`part/${headers['content-disposition']?.[0]?.trim() || 'none'}`);
  const type = new MIMEType(headers['content-type']?.[0]?.trim() || 'text/plain');
  const parameter = (key: string) => {
    const value = params.get(key);
    if (value === null) return undefined;
    // The three escapes that browsers and `FormData` make.
    const bytes = Buffer.from(value.replace(/%(22|0D|0A)/g, decodeURIComponent), 'latin1');
    return decodeText(bytes, formCharset, `The ${key} of a part`);
  };
  const name = parameter('name');
  if (name === undefined) throw new Error('a part has no Content-Disposition with a name');

  const content = Buffer.concat(chunks);
  const encoding = headers['content-transfer-encoding']?.[0]?.trim() ?? 'binary';
  // RFC 7578 section 4.7 deprecates the others.
  if (!/^(binary|[78]bit)$/i.test(encoding)) throw new Error(`"${name}" is encoded in ${encoding}`);

  const filename = parameter('filename');
  if (filename === undefined) {
    const charset = markedCharset(content) ?? type.params.get('charset') ?? formCharset;
    return { name, value: decodeText(content, charset, `The field "${name}"`) };
  }
  // A browser sends this for a file input that was left empty.
  if (filename === '' && content.length === 0) return undefined;
  const baseName = filename.split(/[/\\]/).at(-1) ?? '';
  return { name, value: new File([content], baseName, { type: type.essence }) };
}

export async function decodeMultipart({ bytes, type, charset, limits }: Source): Promise<Fields> {
  const boundary = type.params.get('boundary');
  if (!boundary) throw new Error('Content-Type names no boundary');
  const unmarked = markedCharset(bytes) === 'utf-8' ? bytes.subarray(3) : bytes;
  const fields = createFields();
  for (const part of await splitParts(unmarked, boundary, limits.maxKeys)) {
    const field = readPart(part, charset);
    if (field) addField(fields, field.name, field.value);
  }
  return fields;
}
