import { SaxesParser } from 'saxes';
import { tooDeep, tooManyKeys } from '../errors.ts';
import { addField, childlessElements, createFields, type Fields } from '../values.ts';
import { decodeBody } from './charset.ts';
import type { EncodedBody } from './format.ts';

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

interface Element {
  fields: Fields;
  text: string;
  isNil: boolean;
  attributes: Record<string, string>;
}

/** Splits a name into its local part and the namespace that the open elements bind its prefix to. */
function resolveName(name: string, open: Element[]): { local: string; namespace?: string } {
  const [prefix = '', local, extra] = name.split(':', 3);
  if (local === undefined) return { local: name };
  if (!prefix || !local || extra !== undefined) throw new Error(`malformed name: ${name}`);
  if (prefix === 'xml') return { local };
  const declaration = `xmlns:${prefix}`;
  const owner = open.findLast(({ attributes }) => declaration in attributes);
  const namespace = owner?.attributes[declaration];
  if (!namespace) throw new Error(`unbound namespace prefix: ${prefix}`);
  return { local, namespace };
}

function contentOf({ fields, text, isNil }: Element, isRoot: boolean): unknown {
  if (isNil) return null;
  const hasText = text.trim() !== '';
  if (Object.keys(fields).length === 0) return isRoot && !hasText ? fields : text;
  if (hasText) fields['#text'] = text;
  return fields;
}

/** XML 1.0 section 4.3.3. */
const declaredCharset = (bytes: Buffer) =>
  /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 256))?.[1];

/** Returns the root's content. The parser reads no DTD, so an entity defined there is an error. */
export function decodeXml(body: EncodedBody): unknown {
  const { maxDepth, maxKeys } = body.settings;
  // With `xmlns: true`, the parser copies a namespace for each attribute in it: quadratic memory.
  const parser = new SaxesParser({ xmlns: false });
  const open: Element[] = [];
  let root: unknown;
  let keys = -1;

  const countKey = () => {
    if (++keys > maxKeys) throw tooManyKeys(maxKeys);
  };
  const addText = (text: string) => {
    const element = open.at(-1);
    if (element) element.text += text;
  };

  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('attribute', countKey);
  parser.on('opentag', ({ attributes }) => {
    countKey();
    // The deepest element holds only text, and so adds no level.
    if (open.length > maxDepth) throw tooDeep(maxDepth);
    const element: Element = { fields: createFields(), text: '', isNil: false, attributes };
    childlessElements.add(element.fields);
    open.push(element);
    for (const [name, value] of Object.entries(attributes)) {
      if (/^xmlns(:|$)/.test(name)) continue;
      const { local, namespace } = resolveName(name, open);
      if (namespace !== SCHEMA_INSTANCE) addField(element.fields, local, value);
      else element.isNil ||= local === 'nil' && /^(true|1)$/.test(value);
    }
  });
  parser.on('closetag', ({ name }) => {
    const { local } = resolveName(name, open);
    const element = open.pop() as Element;
    const parent = open.at(-1);
    if (parent) {
      childlessElements.delete(parent.fields);
      addField(parent.fields, local, contentOf(element, false));
    } else {
      root = contentOf(element, true);
    }
  });

  // A declaration that reads as ASCII is not in UTF-16, whatever a .NET `StringWriter` put there.
  const declared = declaredCharset(body.bytes)?.replace(/^utf-16.*/i, 'utf-8');
  parser.write(decodeBody({ ...body, charset: body.charset ?? declared }).trimStart()).close();
  return root;
}
