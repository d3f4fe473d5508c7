export type { Encoding } from './codecs/codec.ts';
export { gzip, gzip as default } from './gzip.ts';
export type { GzipOptions } from './options.ts';
