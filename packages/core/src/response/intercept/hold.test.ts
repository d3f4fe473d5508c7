import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { HoldingSink, interceptResponse } from '../../index.ts';

function hold(res, maxSize, onOverflow?) {
  const result = {};
  result.interception = interceptResponse(res, {
    start: (out) => (result.sink = new HoldingSink(out, maxSize, onOverflow)),
  });
  return result;
}

describe.each(hosts)('HoldingSink on $name', (host) => {
  it('makes the handler wait, and then sends everything in order', async () => {
    const steps = [];
    const app = await host.serve([], async (_req, res) => {
      const held = hold(res, 1);
      steps.push(res.write('a long first write, ', () => steps.push('written')));
      res.write('b');
      res.once('drain', () => res.end('c'));
      await nextTurn();
      steps.push('released');
      held.sink.release();
    });
    expect((await app.request('/')).text).toBe('a long first write, bc');
    expect(steps).toEqual([false, 'released', 'written']);
  });

  it('lets go when the handler does not wait', async () => {
    let overflows = 0;
    const app = await host.serve([], (_req, res) => {
      hold(res, 3, () => overflows++);
      for (const letter of 'abcdefg') res.write(letter);
      res.end();
    });
    expect((await app.request('/')).text).toBe('abcdefg');
    expect(overflows).toBe(1);
  });

  it('calls back the writes that it discards', async () => {
    const app = await host.serve([], (_req, res) => {
      const held = hold(res, 100);
      res.write('dropped', () => view.end('replaced'));
      const view = held.interception.takeOver();
      held.sink.discard();
    });
    expect((await app.request('/')).text).toBe('replaced');
  });
});
