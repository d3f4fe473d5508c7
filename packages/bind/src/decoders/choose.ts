import { unsupportedType } from '../errors.ts';
import type { Decoder, Settings } from '../options.ts';
import { decodeBody } from './charset.ts';
import { decodeForm } from './form.ts';
import type { BodyFormat } from './format.ts';
import { decodeJson } from './json.ts';
import { decodeMultipart } from './multipart.ts';
import { decodeXml } from './xml.ts';

export const json: BodyFormat = { name: 'JSON', decode: decodeJson };

export const form: BodyFormat = { name: 'form data', syntax: 'form', decode: decodeForm };

const BUILT_IN: [string, BodyFormat][] = [
  ['application/json', json],
  ['application/x-www-form-urlencoded', form],
  ['multipart/form-data', { name: 'multipart', syntax: 'form', decode: decodeMultipart }],
  ['application/xml', { name: 'XML', syntax: 'xml', decode: decodeXml }],
];

export type BodyFormats = Map<string, BodyFormat | false>;

export function formatsWith(decoders: Settings['decoders']): BodyFormats {
  const formats: BodyFormats = new Map(BUILT_IN);
  for (const [type, decoder] of decoders) formats.set(type, decoder && custom(type, decoder));
  return formats;
}

const custom = (name: string, decoder: Decoder): BodyFormat => ({
  name,
  decode: (body) => decoder(body.bytes, { req: body.req, text: () => decodeBody(body) }),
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
