import { SaxesParser } from 'saxes';
import { tooDeep, tooManyKeys } from '../errors.ts';
import { addField, createFields, type Fields } from '../values.ts';
import { decodeText } from './charset.ts';
import type { EncodedBody } from './format.ts';

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';
const NAMESPACE_DECLARATION = 'http://www.w3.org/2000/xmlns/';

interface Element {
  fields: Fields;
  text: string;
  isNil: boolean;
}

const createElement = (): Element => ({ fields: createFields(), text: '', isNil: false });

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

/** Gives the root's content. The parser reads no DTD, so an entity defined there is an error. */
export function decodeXml({ bytes, charset, limits: { maxDepth, maxKeys } }: EncodedBody): unknown {
  const parser = new SaxesParser({ xmlns: true });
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
    const element = createElement();
    for (const { uri, local, value } of Object.values(attributes)) {
      if (uri === SCHEMA_INSTANCE) element.isNil ||= local === 'nil' && /^(true|1)$/.test(value);
      else if (uri !== NAMESPACE_DECLARATION) addField(element.fields, local, value);
    }
    open.push(element);
  });
  parser.on('closetag', ({ local }) => {
    const element = open.pop() as Element;
    const parent = open.at(-1);
    if (parent) addField(parent.fields, local, contentOf(element, false));
    else root = contentOf(element, true);
  });

  // A declaration that reads as ASCII is not in UTF-16, whatever a .NET `StringWriter` put there.
  const declared = declaredCharset(bytes)?.replace(/^utf-16.*/i, 'utf-8');
  parser.write(decodeText(bytes, charset ?? declared).trimStart()).close();
  return root;
}
