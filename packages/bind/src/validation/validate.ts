import { isRecord } from '@servehttp/core';
import { invalidText } from '../errors.ts';
import type { Limits } from '../options.ts';
import type { Input, Schema, Validate } from '../schema.ts';
import { createFields, type Fields, hasMembers, readTraps, UNDECODABLE } from '../values.ts';
import { nestFields, rootOf } from './brackets.ts';
import { validateWithLists } from './lists.ts';

/** Which fields a schema reads. A Standard Schema does not say, so it is run and watched. */
interface Usage {
  /** The names that it asks for. */
  names: Set<string | symbol>;
  /** Whether it takes every field, as a record, a strict or loose object, or `unknown` does. */
  readsAll: boolean;
}

export function validatePart(schema: Schema, input: Input, limits: Limits, part: string) {
  const { value, syntax } = input;
  const validate = (candidate: unknown) => schema['~standard'].validate(candidate);
  if (syntax === 'form' && isRecord(value)) return validateForm(validate, value, limits, part);
  return syntax ? validateWithLists(validate, value, syntax) : validate(value);
}

/**
 * Validates a query or a form. The schema decides whether `a[b]` is one name or a path, and whether a
 * field that cannot be decoded matters.
 */
async function validateForm(validate: Validate, sent: Fields, limits: Limits, part: string) {
  const run = (value: Fields) => validateWithLists(validate, value, 'form');
  const isUndecodable = (name: string) => [sent[name]].flat().includes(UNDECODABLE);
  const unusual = Object.keys(sent).filter((name) => rootOf(name) || isUndecodable(name));
  if (unusual.length === 0) return run(sent);

  const usage = await usageOf(validate, sent);
  const fields = Object.assign(createFields(), sent);
  const paths = new Set<string>();
  let isRootNamed = false;
  for (const name of unusual) {
    const root = rootOf(name);
    const hasNamedRoot = root !== undefined && usage.names.has(root);
    const isNamed = usage.names.has(name);
    if (isUndecodable(name)) {
      if (usage.readsAll || isNamed || hasNamedRoot)
        throw invalidText(`The field "${name}"`, 'utf-8');
      delete fields[name];
    } else if (!isNamed && (usage.readsAll || hasNamedRoot)) {
      paths.add(name);
      isRootNamed ||= hasNamedRoot;
    }
  }
  if (paths.size === 0) return run(fields);

  if (!isRootNamed) {
    // A record of strings takes the names as they are.
    const flat = await run(fields);
    if (!flat.issues && flat.value !== fields && hasAll(flat.value, paths)) return flat;
  }
  return run(nestFields(fields, paths, limits, part));
}

const hasAll = (value: unknown, names: Set<string>) =>
  hasMembers(value) && [...names].every((name) => name in value);

async function usageOf(validate: Validate, fields: Fields): Promise<Usage> {
  const usage: Usage = { names: new Set(), readsAll: false };
  const note = (name: string | symbol) => {
    if (!(usage.readsAll && name in fields)) usage.names.add(name);
  };
  const watched = new Proxy(Object.assign(createFields(), fields), {
    ...readTraps(note),
    ownKeys(target) {
      usage.readsAll = true;
      return Reflect.ownKeys(target);
    },
  });
  try {
    const result = await validate(watched);
    usage.readsAll ||= !result.issues && result.value === watched && usage.names.size === 0;
  } catch {
    // It may have stopped before a field that it needs.
    usage.readsAll = true;
  }
  return usage;
}
