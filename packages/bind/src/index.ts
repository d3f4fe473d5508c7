export { type Binder, type Bound, bind, bind as default } from './bind.ts';
export type { BindOptions, Decoder } from './options.ts';
export type { FieldError } from './validation/invalid.ts';
