import { isRecord } from '@servehttp/core';
import { createFields } from './fields.ts';
import { type Issue, pathOf, type Schema } from './schema.ts';

/**
 * `?tag=a` may mean a list of one, and a Standard Schema does not tell which fields are lists. So
 * each lone value that it refused is offered again inside a list, and stays there if the schema
 * looks at the item and has no objection to the list. Gives `value` itself if nothing changes.
 */
export async function withExpectedLists(
  value: unknown,
  issues: readonly Issue[],
  validate: Schema['~standard']['validate'],
): Promise<unknown> {
  const refused = new Set(issues.map(placeOfIssue));
  const expected = new Set<string>();
  // Valibot takes a list for an object without keys, and only the unread item gives that away.
  const watchedList = (item: unknown, place: string) =>
    Object.defineProperty([], 0, { enumerable: true, get: () => expected.add(place) && item });

  const trial = wrapAt(value, refused, watchedList);
  if (trial === value) return value;
  try {
    for (const issue of (await validate(trial)).issues ?? []) expected.delete(placeOfIssue(issue));
  } catch {
    // A preprocessor counted on text, so the first verdict stands.
    return value;
  }
  return wrapAt(value, expected, (item) => [item]);
}

const placeOf = (parent: string, key: string) => `${parent}/${key.length}:${key}`;
const placeOfIssue = (issue: Issue) => pathOf(issue).reduce(placeOf, '');

type Wrap = (item: unknown, place: string) => unknown[];

/** A copy with the lone fields at `places` wrapped, or `value` itself if there is none. */
function wrapAt(value: unknown, places: Set<string>, wrap: Wrap, place = ''): unknown {
  const isList = Array.isArray(value);
  if (!isList && (!isRecord(value) || value instanceof Blob)) return value;
  const copy = isList ? [] : createFields();
  let hasChanged = false;
  for (const [key, member] of Object.entries(value)) {
    const here = placeOf(place, key);
    const isLone = !isList && !Array.isArray(member) && places.has(here);
    const next = isLone ? wrap(member, here) : wrapAt(member, places, wrap, here);
    hasChanged ||= next !== member;
    Reflect.set(copy, key, next);
  }
  return hasChanged ? copy : value;
}
