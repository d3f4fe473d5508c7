import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { publicPackages, repositoryRoot } from '../scripts/packages.ts';

const opened = vi.hoisted(() => new Set());
vi.mock('node:diagnostics_channel', async (importOriginal) => {
  const original = await importOriginal();
  return { ...original, channel: (name) => opened.add(name) && original.channel(name) };
});

it('lists exactly the channels of the packages in docs/metrics.md', async () => {
  for (const { directory } of publicPackages()) await import(join(directory, 'src/index.ts'));
  const page = readFileSync(join(repositoryRoot, 'docs/metrics.md'), 'utf8');
  const listed = [...page.matchAll(/`(?!node:)([a-z-]+:[a-z-]+)`/g)]
    .map(([, name]) => `servehttp:${name}`)
    // These are opened only when a hook fails.
    .filter((name) => !name.endsWith(':hook-error'));
  expect([...new Set(listed)].sort()).toEqual([...opened].sort());
}, 120_000);
