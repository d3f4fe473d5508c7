export type { RecoverOptions } from './options.ts';
export type { Problem } from './problem.ts';
export { type Recover, recover, recover as default } from './recover.ts';
