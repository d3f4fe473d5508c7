import { malformed, tooDeep, tooManyKeys } from '../errors.ts';
import type { Limits } from '../options.ts';
import { checkShape, createFields, type Fields } from '../values.ts';

type Branch = Map<string, unknown>;

/** Lists that were written with indexes, as opposed to a repeated name. */
export const indexedLists = new WeakSet<unknown[]>();

/** `a` for `a[b][0]`, and `undefined` for a name that is not in bracket notation. */
export function rootOf(name: string): string | undefined {
  const start = name.indexOf('[');
  if (start < 1 || !name.endsWith(']')) return undefined;
  return /\[[^[\]]*\[|\][^[]|^[^[]*\]/.test(name) ? undefined : name.slice(0, start);
}

/** A copy of `fields`, in which those of `names` are nested: `a[b][0]=1` becomes `{ a: { b: ['1'] } }`. */
export function nestFields(fields: Fields, names: Set<string>, limits: Limits, part: string) {
  const { maxDepth, maxKeys } = limits;
  const root: Branch = new Map(Object.entries(fields).filter(([name]) => !names.has(name)));
  let keys = root.size;

  function insert(name: string, path: string[], value: unknown): void {
    let branch = root;
    for (const [index, key] of path.entries()) {
      const isLast = index === path.length - 1;
      if (!branch.has(key)) {
        if (++keys > maxKeys) throw tooManyKeys(maxKeys, part);
        branch.set(key, isLast ? value : new Map());
      } else if (isLast || !(branch.get(key) instanceof Map)) {
        throw malformed(`The field "${name}" conflicts with another field`);
      }
      branch = branch.get(key) as Branch;
    }
  }

  for (const name of names) {
    const path = name.replaceAll(']', '').split('[', maxDepth + 1);
    if (path.length > maxDepth) throw tooDeep(maxDepth, part);
    if (!path.includes('')) {
      insert(name, path, fields[name]);
      continue;
    }
    // The first `items[][id]` belongs to the first item, and so on.
    for (const [index, value] of [fields[name]].flat().entries()) {
      const indexed = path.with(path.indexOf(''), String(index)).map((key) => key || '0');
      insert(name, indexed, value);
    }
  }
  const nested = toFields(root);
  checkShape(nested, limits, part);
  return nested;
}

function toFields(branch: Branch): Fields {
  const fields = createFields();
  for (const [key, member] of branch)
    fields[key] = member instanceof Map ? toValue(member) : member;
  return fields;
}

/** Only the keys 0, 1, 2… make a list. Others, as in `price[2024]`, may mean something. */
function toValue(branch: Branch): unknown {
  const fields = toFields(branch);
  const isList = Object.keys(fields).every((key, index) => key === String(index));
  if (!isList) return fields;
  const list = Object.values(fields);
  indexedLists.add(list);
  return list;
}
