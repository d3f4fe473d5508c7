export { gzip, gzip as default } from './gzip.ts';
export type { Encoding, GzipOptions } from './options.ts';
