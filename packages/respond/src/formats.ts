import type { FormatRequest } from './format-request.ts';
import type { Encoder, Settings } from './options.ts';
import { type Selection, select, toData } from './select.ts';
import { toElement, XML_DECLARATION } from './xml.ts';

/** How a sequence is written: `open`, the items with `separator` between them, and `close`. */
export interface Framing {
  open?: string;
  item(value: unknown): string;
  separator?: string;
  close?: string;
  /** What may be sent between items to keep a quiet connection open. */
  heartbeat?: string;
}

export interface Format<Body = ReturnType<Encoder>> {
  contentType: string;
  encode(value: unknown, request: FormatRequest): Body;
  /** Absent from a format that cannot stream. */
  frame?(request: FormatRequest): Framing;
}

const toJson = (value: unknown, selection: Selection | undefined, indent = 0) =>
  JSON.stringify(select(value, selection), null, indent) ?? 'null';

const json: Required<Format<string>> = {
  contentType: 'application/json; charset=utf-8',
  encode: (value, { pretty, selection }) =>
    pretty ? `${toJson(value, selection, 2)}\n` : toJson(value, selection),
  frame: ({ pretty, selection }) => ({
    open: '[',
    item: (value) =>
      pretty
        ? `\n${toJson(value, selection, 2)}`.replaceAll('\n', '\n  ')
        : toJson(value, selection),
    separator: ',',
    close: pretty ? '\n]\n' : ']',
  }),
};

/** The comment keeps a client from choosing the first bytes, by which a file's type is sniffed. */
const callOf = ({ callback }: FormatRequest) =>
  `/**/ typeof ${callback} === 'function' && ${callback}(`;

/** U+2028 and U+2029 end a line in JavaScript before ES2019, and `<` could end a script element. */
const toScript = (text: string) =>
  text.replace(
    /[\u2028\u2029<]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export const jsonp: Format = {
  contentType: 'text/javascript; charset=utf-8',
  encode: (value, request) => `${callOf(request)}${toScript(json.encode(value, request))});`,
  frame(request) {
    const { open, item, separator, close } = json.frame(request);
    return {
      open: callOf(request) + open,
      item: (value) => toScript(item(value)),
      separator,
      close: `${close});`,
    };
  },
};

function xml(type: string, root: string): Format {
  const element = (name: string, value: unknown, { selection }: FormatRequest, margin: string) =>
    toElement(name, toData(select(value, selection)), margin);
  return {
    contentType: `${type}; charset=utf-8`,
    encode(value, request) {
      const newline = request.pretty ? '\n' : '';
      return XML_DECLARATION + element(root, value, request, newline) + newline;
    },
    frame(request) {
      const margin = request.pretty ? '\n  ' : '';
      return {
        open: `${XML_DECLARATION}<${root}>`,
        item: (value) => margin + element('item', value, request, margin),
        close: request.pretty ? `\n</${root}>\n` : `</${root}>`,
      };
    },
  };
}

/** A format that is nothing but a sequence. A plain value is its only item, or else its list. */
const sequence = (type: string, frame: (request: FormatRequest) => Framing): Format => ({
  contentType: `${type}; charset=utf-8`,
  encode: (value, request) =>
    (Array.isArray(value) ? value : [value]).map(frame(request).item).join(''),
  frame,
});

const ndjson = sequence('application/x-ndjson', ({ selection }) => ({
  item: (value) => `${toJson(value, selection)}\n`,
}));

const LINE_BREAK = /\r\n|[\r\n]/g;

const eventField = (field: string, value: string | number | undefined) =>
  value === undefined ? '' : `${field}: ${String(value).replace(LINE_BREAK, ' ')}\n`;

/** The HTML standard, section 9.2.6. */
const events = ({ event = (data) => ({ data }) }: Settings) =>
  sequence('text/event-stream', ({ selection }) => ({
    item(value) {
      const { name, id, data } = event(value);
      const text = typeof data === 'string' ? data : toJson(data, selection);
      const lines = text.replace(LINE_BREAK, '\ndata: ');
      return `${eventField('event', name)}${eventField('id', id)}data: ${lines}\n\n`;
    },
    heartbeat: ':\n\n',
  }));

const custom = (type: string, encoder: Encoder): Format => ({
  contentType: /^text\/|[/+](json|xml)$/.test(type) ? `${type}; charset=utf-8` : type,
  // A page's template counts on the whole value.
  encode: (value, { req, pretty, selection }) =>
    encoder(type.includes('html') ? value : select(value, selection), { req, pretty }),
});

/** In the order of preference. */
export function formatsOf(settings: Settings): Format[] {
  const formats = new Map<string, Format>([
    ['application/json', json],
    ['application/xml', xml('application/xml', settings.xmlRoot)],
  ]);
  const fallbacks = new Map<string, Format>([
    ['text/xml', xml('text/xml', settings.xmlRoot)],
    ['application/x-ndjson', ndjson],
    ['text/event-stream', events(settings)],
  ]);
  for (const [type, encoder] of settings.formats) {
    if (type === 'application/xml') fallbacks.delete('text/xml');
    fallbacks.delete(type);
    if (encoder) formats.set(type, custom(type, encoder));
    else formats.delete(type);
  }
  return [...formats.values(), ...fallbacks.values()];
}
