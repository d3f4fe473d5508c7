export { etag, etag as default } from './etag.ts';
export type { CurrentState, EtagOptions } from './options.ts';
