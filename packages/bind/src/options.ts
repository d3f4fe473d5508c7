import { TextDecoder } from 'node:util';
import {
  type CommonOptions,
  type HttpRequest,
  parseOptions,
  readByMediaType,
  type Size,
} from '@servehttp/core';
import { isSchema, type Schema } from './schema.ts';

/** Turns a decompressed body into a value, or throws if it is malformed. It may be async. */
export type Decoder = {
  decode(bytes: Buffer, context: { req: HttpRequest; text(): string }): unknown;
}['decode'];

export interface BindOptions extends CommonOptions {
  /** A schema for the route's parameters, which the router puts in `req.params`. Default: none. */
  params?: Schema;
  /** A schema for the query string. Default: none. */
  query?: Schema;
  /** A schema for the headers, whose names are in lower case. Default: none. */
  headers?: Schema;
  /** A schema for the body. Default: none, and the body is not read. */
  body?: Schema;
  /**
   * Decoders by media type, or `false` to refuse a built-in type. Default: JSON, URL-encoded,
   * multipart and XML.
   */
  decoders?: Record<string, Decoder | false>;
  /**
   * The charset of a body or query that names none and is not valid UTF-8, such as
   * `'windows-1252'`. Default: none, and such text is refused.
   */
  defaultCharset?: string;
  /** The most bytes of a body, both as sent and decompressed. Default: `'1mb'`. */
  maxBodySize?: Size;
  /** How deep objects and lists may nest. Default: 32. */
  maxDepth?: number;
  /** The most keys and list items, counted together. Default: 10,000. */
  maxKeys?: number;
}

export type Settings = ReturnType<typeof readSettings>;
export type Limits = Pick<Settings, 'maxDepth' | 'maxKeys'>;

const PARTS = ['params', 'query', 'headers', 'body'] as const;
export type Part = (typeof PARTS)[number];

export function readSettings(options: BindOptions) {
  return parseOptions('bind', options, (read) => ({
    schemas: PARTS.flatMap((part) => {
      const schema = read.custom(part, "a Standard Schema, such as Zod's or Valibot's", (value) =>
        isSchema(value) ? value : undefined,
      );
      return schema ? { part, schema } : [];
    }),
    decoders: readByMediaType<'decoders', Decoder>(read, 'decoders'),
    defaultCharset: read.custom(
      'defaultCharset',
      "a charset, such as 'windows-1252'",
      parseCharset,
    ),
    // A longer text would not fit a string.
    maxBodySize: read.size('maxBodySize', { min: 1, max: 2 ** 28 }) ?? 2 ** 20,
    // Validators recurse, so the stack sets the upper bound.
    maxDepth: read.integer('maxDepth', { min: 1, max: 500 }) ?? 32,
    maxKeys: read.integer('maxKeys', { min: 1 }) ?? 10_000,
    skip: read.function('skip'),
  }));
}

function parseCharset(label: unknown): string | undefined {
  try {
    return typeof label === 'string' ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}
