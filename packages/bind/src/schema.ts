/** The part of Standard Schema (https://standardschema.dev), version 1, that is used here. */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly validate: Validate<Output>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export type Validate<Output = unknown> = (
  value: unknown,
) => Result<Output> | Promise<Result<Output>>;

/** The formats in which a list of one item looks the same as that item alone. */
export type Syntax = 'form' | 'xml';

/** What a schema is given. */
export interface Input {
  value: unknown;
  syntax?: Syntax | undefined;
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
