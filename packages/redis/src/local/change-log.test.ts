import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { entryOf, keyOf } from '../../test/stores.ts';
import { labelsOf, purgeMessage } from '../cache/layout.ts';
import { ChangeLog } from './change-log.ts';

const text = fc.string({ unit: fc.constantFrom(...'a/"\\^é\n'), maxLength: 3 });
const selector = fc.oneof(...['path', 'prefix', 'tag'].map((kind) => fc.record({ [kind]: text })));

it('reports exactly the purges that came later and cover an entry', () => {
  const purges = fc.array(selector, { maxLength: 6 });
  const property = fc.property(
    purges,
    purges,
    text,
    fc.array(text),
    (earlier, later, path, tags) => {
      const log = new ChangeLog();
      for (const each of earlier) log.add(purgeMessage(each));
      const { version } = log;
      for (const each of later) log.add(purgeMessage(each));
      const covers = (each) =>
        each.path === path ||
        tags.includes(each.tag) ||
        ('prefix' in each && path.startsWith(each.prefix));
      const labels = labelsOf(keyOf(path), [entryOf('', { tags })]);
      expect(log.hasChanged(labels, version)).toBe(later.some(covers));
    },
  );
  fc.assert(property, seeded);
});

it.each([
  ['path', 20_000],
  ['prefix', 100],
])('counts a purge by %s that it has had to forget', (kind, count) => {
  const log = new ChangeLog();
  const labels = labelsOf(keyOf('/first'), []);
  log.add(purgeMessage({ [kind]: '/first' }));
  for (let at = 0; at < count; at++) log.add(purgeMessage({ [kind]: `/${at}` }));
  expect(log.hasChanged(labels, 0)).toBe(true);
  expect(log.hasChanged(labels, log.version - 10)).toBe(false);
});
