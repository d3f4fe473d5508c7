export { type Binder, type Bound, bind, bind as default } from './bind.ts';
export type { FieldError } from './invalid.ts';
export type { BindOptions, Decoder } from './options.ts';
