import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setImmediate } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** A list that fills with the messages of a diagnostics channel until the test ends. */
export function recordEvents(name) {
  const messages = [];
  const record = (message) => messages.push(message);
  subscribe(name, record);
  onTestFinished(() => void unsubscribe(name, record));
  return messages;
}

/** Bytes of heap and buffers that are still reachable. */
export async function retainedBytes() {
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}

/** Options for `fc.assert`, so that every run tries the same inputs. */
export const seeded = { seed: 9110, numRuns: 300 };
