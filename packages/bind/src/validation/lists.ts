import { type Issue, pathOf, type Result, type Syntax, type Validate } from '../schema.ts';
import { childlessElements, createFields, hasMembers, readTraps } from '../values.ts';
import { indexedLists } from './brackets.ts';

/** Each round tries one more reading of each rejected value, and so goes at most one level deeper. */
const MAX_ROUNDS = 6;

/** A position in the value, in a tree of those that issues have led to. */
interface Position {
  members: Map<string, Position>;
  /** How many other readings of its value have been tried. */
  tried: number;
}

type Replacements = Map<Position, object>;

/** The positions that issues name, and those that contain them. */
interface Rejections {
  at: Set<Position>;
  within: Set<Position>;
}

/**
 * `?tag=a` may be a list of one, and `<items/>` an empty list, but a Standard Schema does not say
 * which fields are lists. So each value that it rejects is tried in its other readings.
 */
export async function validateWithLists(
  validate: Validate,
  sent: unknown,
  syntax: Syntax,
): Promise<Result> {
  const root = createPosition();
  let value = sent;
  let result = await validate(value);
  for (let round = 0; result.issues && round < MAX_ROUNDS; round++) {
    const candidates = nextCandidates(value, root, locate(result.issues, root), syntax);
    if (candidates.size === 0) break;
    const accepted = await acceptedOf(candidates, validate, value, root, syntax);
    if (accepted.size === 0) continue;
    value = replace(value, root, accepted);
    for (const position of accepted.keys()) position.tried = Infinity;
    result = await validate(value);
  }
  return result;
}

const isBlank = (value: unknown) => typeof value === 'string' && value.trim() === '';

/** What else a field's value can mean, in order of preference. */
function otherReadings(value: unknown, syntax: Syntax): object[] {
  if (value === undefined) return [[]];
  if (syntax === 'xml') {
    if (Array.isArray(value)) return [];
    if (!isBlank(value)) return [[value]];
    const element = createFields();
    childlessElements.add(element);
    return [element, [value], []];
  }
  // `a[0]=x` may be the key of a record, and `a[1]=x&a[3]=y` a list with gaps.
  if (Array.isArray(value))
    return indexedLists.has(value) ? [Object.assign(createFields(), value)] : [];
  const isIndexed = hasMembers(value) && Object.keys(value).every((key) => /^\d+$/.test(key));
  return [isIndexed ? Object.values(value) : [value]];
}

function nextCandidates(sent: unknown, root: Position, rejections: Rejections, syntax: Syntax) {
  const candidates: Replacements = new Map();

  function visit(value: unknown, position: Position, isSuspect: boolean): void {
    if (!hasMembers(value)) return;
    // A union rejects an object as a whole, so any of its members may be the cause.
    const suspectsAll = isSuspect && !rejections.within.has(position);
    for (const key of suspectsAll ? Object.keys(value) : position.members.keys()) {
      if (!Object.hasOwn(value, key) && !childlessElements.has(value)) continue;
      const member = memberOf(position, key);
      const isRejected = suspectsAll || rejections.at.has(member);
      const isItem = Array.isArray(value);
      const reading = isRejected && !isItem && otherReadings(value[key], syntax)[member.tried++];
      if (reading) candidates.set(member, reading);
      else visit(value[key], member, isRejected);
    }
  }
  visit(sent, root, rejections.at.has(root));
  return candidates;
}

/** The candidates that the schema looks into and does not reject. */
async function acceptedOf(
  candidates: Replacements,
  validate: Validate,
  value: unknown,
  root: Position,
  syntax: Syntax,
) {
  const accepted: Replacements = new Map();
  const watched: Replacements = new Map();
  for (const [position, candidate] of candidates) {
    const accept = () => accepted.set(position, candidate);
    watched.set(position, watch(candidate, accept));
  }
  try {
    const { issues = [] } = await validate(replace(value, root, watched));
    const { at, within } = locate(issues, root);
    for (const [position, candidate] of accepted) {
      // An empty element is one blank item only if that item is valid.
      const isBlankItem = syntax === 'xml' && Array.isArray(candidate) && isBlank(candidate[0]);
      if (at.has(position) || (isBlankItem && within.has(position))) accepted.delete(position);
    }
  } catch {
    // A preprocessor expected text.
    accepted.clear();
  }
  return accepted;
}

/** No issue is not proof enough: Valibot takes a list for an object, and coercion takes anything. */
function watch(candidate: object, onRead: () => void): object {
  const isList = Array.isArray(candidate);
  const isEmpty = Object.keys(candidate).length === 0;
  let isCoerced = false;
  function note(key: string | symbol): void {
    isCoerced ||= key === Symbol.toPrimitive;
    const isMember = Object.prototype.propertyIsEnumerable.call(candidate, key);
    const isRead = isEmpty ? !isList || key === 'length' : isMember;
    if (isRead && !isCoerced) onRead();
  }
  return new Proxy(candidate, readTraps(note));
}

/** A copy with the replacements made. */
function replace(value: unknown, position: Position, replacements: Replacements): unknown {
  if (replacements.has(position)) return replacements.get(position);
  if (!hasMembers(value) || position.members.size === 0) return value;
  const copy = Object.assign(Array.isArray(value) ? [] : createFields(), value);
  if (childlessElements.has(value)) childlessElements.add(copy);
  for (const [key, member] of position.members) {
    if (!Object.hasOwn(value, key) && !replacements.has(member)) continue;
    Reflect.set(copy, key, replace(value[key], member, replacements));
  }
  return copy;
}

function locate(issues: readonly Issue[], root: Position): Rejections {
  const rejections: Rejections = { at: new Set(), within: new Set() };
  for (const issue of issues) {
    let position = root;
    for (const key of pathOf(issue)) {
      rejections.within.add(position);
      position = memberOf(position, key);
    }
    rejections.at.add(position);
  }
  return rejections;
}

const createPosition = (): Position => ({ members: new Map(), tried: 0 });

function memberOf({ members }: Position, key: string): Position {
  const member = members.get(key) ?? createPosition();
  members.set(key, member);
  return member;
}
