import { httpError, isRecord } from '@servehttp/core';

/** The members to keep, each whole (`true`) or in part. A map, so `__proto__` is just a name. */
export type Selection = Map<string, Selection | true>;

const MAX_PATHS = 256;

export function parseSelection(lists: string[]): Selection | undefined {
  const paths = lists.flatMap((list) => list.split(',')).filter((path) => path.trim());
  if (paths.length > MAX_PATHS) {
    throw httpError(400, 'ERR_RESPOND_FIELDS', `"fields" names more than ${MAX_PATHS} fields`);
  }
  const root: Selection = new Map();
  for (const path of paths) {
    const names = path.trim().split('.');
    let level: Selection | true = root;
    for (const [index, name] of names.entries()) {
      if (level === true) break;
      const next: Selection | true = index === names.length - 1 || (level.get(name) ?? new Map());
      level.set(name, next);
      level = next;
    }
  }
  return root.size > 0 ? root : undefined;
}

/** The value as JSON shows it, so that no other format, and no selection, reveals more. */
export const toData = (value: unknown): unknown => JSON.parse(JSON.stringify(value) ?? 'null');

export const select = (value: unknown, selection: Selection | undefined): unknown =>
  selection ? pick(toData(value), selection) : value;

function pick(data: unknown, selection: Selection | true): unknown {
  if (selection === true) return data;
  if (Array.isArray(data)) return data.map((item) => pick(item, selection));
  if (!isRecord(data)) return data;
  return Object.fromEntries(
    Object.entries(data).flatMap(([name, member]) => {
      const wanted = selection.get(name);
      return wanted ? [[name, pick(member, wanted)]] : [];
    }),
  );
}
