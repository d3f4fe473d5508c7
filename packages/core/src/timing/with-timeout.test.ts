import { expect, it, vi } from 'vitest';
import { withTimeout } from './with-timeout.ts';

const HOUR = 3_600_000;
const never = new Promise(() => {});

it.each([HOUR, Number.POSITIVE_INFINITY])('settles as the work does within %d ms', async (time) => {
  const onTimeout = vi.fn();
  expect(await withTimeout('plain', time, onTimeout)).toBe('plain');
  await expect(withTimeout(Promise.reject(new Error('own')), time, onTimeout)).rejects.toThrow(
    'own',
  );
  expect(onTimeout).not.toHaveBeenCalled();
});

it('gives or throws what onTimeout does', async () => {
  expect(await withTimeout(never, -1, () => 'late')).toBe('late');
  const expire = () => {
    throw new Error('late');
  };
  await expect(withTimeout(never, 1, expire)).rejects.toThrow('late');
});

it('takes an answer that arrives in the same turn as the timeout', async () => {
  const onTimeout = vi.fn();
  const work = new Promise((resolve) => setTimeout(() => setImmediate(resolve, 'in time'), 1));
  expect(await withTimeout(work, 1, onTimeout)).toBe('in time');
  await new Promise(setImmediate);
  expect(onTimeout).not.toHaveBeenCalled();
});
