export type { Encoder, RespondOptions } from './options.ts';
export { type Responder, respond, respond as default } from './respond.ts';
