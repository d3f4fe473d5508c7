import { isRecord } from '@servehttp/core';

// XML 1.0 section 2.3, less the colon of namespaces, and what older parsers do not take in a name.
const NAME_START =
  'A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u3001-\\ud7ff';
const NOT_IN_NAME = new RegExp(`^[^${NAME_START}]|[^${NAME_START}\\d.-]|_(?=x[\\dA-F]{4})`, 'gu');

// XML 1.0 section 2.2: these cannot be written at all, not even as references.
const NOT_IN_TEXT = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

// A bare carriage return would be read as a line feed (section 2.11).
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

const NIL = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** `first name` becomes `first_x0020_name`, as in SQL/XML and .NET, so no two keys collide. */
function toName(key: string): string {
  const hex = (char: string) => (char.codePointAt(0) ?? 0).toString(16).toUpperCase();
  const toCode = (char: string) => `_x${hex(char).padStart(char.length * 4, '0')}_`;
  return key.replace(NOT_IN_NAME, toCode) || '_x0000_';
}

export const isXmlName = (name: unknown): name is string =>
  typeof name === 'string' && toName(name) === name;

const toText = (value: unknown) =>
  String(value)
    .replace(NOT_IN_TEXT, '\ufffd')
    .replace(/[&<>\r]/g, (char) => ESCAPES[char] ?? char);

/** A member that is a list repeats its element. Any other list holds `item` elements. */
function childrenOf(data: unknown): [string, unknown][] | undefined {
  if (Array.isArray(data)) return data.map((item) => ['item', item]);
  if (!isRecord(data)) return undefined;
  return Object.entries(data).flatMap(([key, member]) => {
    const name = toName(key);
    return (Array.isArray(member) ? member : [member]).map((item): [string, unknown] => [
      name,
      item,
    ]);
  });
}

/** Writes JSON data. `margin` is what begins each line, or `''` to write all on one. */
export function toElement(name: string, data: unknown, margin: string): string {
  if (data === null) return `<${name} ${NIL}/>`;
  const children = childrenOf(data);
  if (!children) return `<${name}>${toText(data)}</${name}>`;
  if (children.length === 0) return `<${name}/>`;
  const inner = margin && `${margin}  `;
  const content = children.map(([child, member]) => inner + toElement(child, member, inner));
  return `<${name}>${content.join('')}${margin}</${name}>`;
}
