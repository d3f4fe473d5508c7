/** The part of Standard Schema (https://standardschema.dev), version 1, that is used here. */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly validate: (value: unknown) => Result<Output> | Promise<Result<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export type Result<Output = unknown> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type OutputOf<Given> = Given extends Schema<infer Output> ? Output : undefined;

/** An ArkType schema is a function, so any value may be one. */
export const isSchema = (value: unknown): value is Schema =>
  typeof (value as Partial<Schema> | null)?.['~standard']?.validate === 'function';

export const pathOf = ({ path = [] }: Issue): string[] =>
  Array.from(path, (segment) => String(typeof segment === 'object' ? segment?.key : segment));
