export { type BodyLimit, bodyLimit, bodyLimit as default } from './body-limit.ts';
export type { BodyLimitOptions } from './options.ts';
