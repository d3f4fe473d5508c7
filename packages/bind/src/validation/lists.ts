import { isRecord } from '@servehttp/core';
import { type Issue, pathOf, type Schema } from '../schema.ts';
import { createFields } from '../values.ts';

/** A tree of the fields that issues lead to. */
interface Place {
  inner: Map<string, Place>;
  isRefused?: boolean;
  wantsList?: boolean;
}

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
  const root: Place = { inner: new Map() };
  for (const issue of issues) placeOf(issue, root).isRefused = true;

  const trial = replaceRefused(value, root, watchedList);
  if (trial === value) return value;
  try {
    const objections = (await validate(trial)).issues ?? [];
    for (const issue of objections) placeOf(issue, root).wantsList = false;
  } catch {
    // A preprocessor counted on text, so the first verdict stands.
    return value;
  }
  return replaceRefused(value, root, (item, place) => (place.wantsList ? [item] : item));
}

function placeOf(issue: Issue, root: Place): Place {
  let place = root;
  for (const key of pathOf(issue)) {
    const next = place.inner.get(key) ?? { inner: new Map() };
    place.inner.set(key, next);
    place = next;
  }
  return place;
}

/** Valibot takes a list for an object without keys, and only the unread item gives that away. */
function watchedList(item: unknown, place: Place): unknown[] {
  const get = () => {
    place.wantsList = true;
    return item;
  };
  return Object.defineProperty([], 0, { enumerable: true, get });
}

type Replace = (item: unknown, place: Place) => unknown;

/** A copy with the lone, refused fields replaced, or `value` itself if that changes none. */
function replaceRefused(value: unknown, parent: Place, replace: Replace): unknown {
  const isList = Array.isArray(value);
  if (!isList && (!isRecord(value) || value instanceof Blob)) return value;
  const copy = isList ? [] : createFields();
  let hasChanged = false;
  for (const [key, member] of Object.entries(value)) {
    const place = parent.inner.get(key);
    let next = member;
    if (place?.isRefused && !isList && !Array.isArray(member)) next = replace(member, place);
    else if (place) next = replaceRefused(member, place, replace);
    hasChanged ||= next !== member;
    Reflect.set(copy, key, next);
  }
  return hasChanged ? copy : value;
}
