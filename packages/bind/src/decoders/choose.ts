import { unsupportedType } from '../errors.ts';
import type { Decoder, Settings } from '../options.ts';
import { decodeText } from './charset.ts';
import { decodeForm } from './form.ts';
import type { BodyFormat } from './format.ts';
import { decodeJson } from './json.ts';
import { decodeMultipart } from './multipart.ts';
import { decodeXml } from './xml.ts';

export const json: BodyFormat = {
  name: 'JSON',
  hasAmbiguousLists: false,
  decode: decodeJson,
};

export const form: BodyFormat = { name: 'form data', hasAmbiguousLists: true, decode: decodeForm };

const BUILT_IN: [string, BodyFormat][] = [
  ['application/json', json],
  ['application/x-www-form-urlencoded', form],
  ['multipart/form-data', { name: 'multipart', hasAmbiguousLists: true, decode: decodeMultipart }],
  ['application/xml', { name: 'XML', hasAmbiguousLists: true, decode: decodeXml }],
];

export type BodyFormats = Map<string, BodyFormat | false>;

export function formatsWith(decoders: Settings['decoders']): BodyFormats {
  const formats: BodyFormats = new Map(BUILT_IN);
  for (const [type, decoder] of decoders) formats.set(type, decoder && custom(type, decoder));
  return formats;
}

const custom = (name: string, decoder: Decoder): BodyFormat => ({
  name,
  hasAmbiguousLists: false,
  decode: ({ req, bytes, charset }) =>
    decoder(bytes, { req, text: () => decodeText(bytes, charset) }),
});

/** An exact type comes first, and then its syntax: `+json`, `text/xml` (RFC 6839, RFC 7303). */
export function formatFor(formats: BodyFormats, type: string): BodyFormat | false | undefined {
  const syntax = /(?:\+|^text\/(?=xml$|json$))([^+]+)$/.exec(type)?.[1];
  return formats.get(type) ?? formats.get(`application/${syntax}`);
}

export function refuseType(formats: BodyFormats, type: string | undefined): never {
  const supported = [...formats].filter(([, format]) => format).map(([name]) => name);
  throw unsupportedType(type, supported);
}
