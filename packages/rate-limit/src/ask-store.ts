import { codedError, isPromiseLike, isRecord, type RateDecision } from '@servehttp/core';
import type { Settings } from './options.ts';

/** Asks a store that may be slow or faulty. Only an asynchronous one costs a promise and a timer. */
export function askStore(
  { store, storeTimeout, policy }: Settings,
  key: string,
): RateDecision | Promise<RateDecision> {
  const answer = store.consume(key, policy);
  return isPromiseLike(answer) ? withTimeout(answer, storeTimeout).then(checked) : checked(answer);
}

function withTimeout(answer: PromiseLike<unknown>, timeout: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const expire = () =>
      reject(codedError('ERR_RATE_LIMIT_STORE_TIMEOUT', `No answer within ${timeout} ms`));
    // After a busy spell timers run before sockets are read, so the answer may be here already.
    const timer = setTimeout(() => setImmediate(expire), timeout);
    Promise.resolve(answer)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}

function checked(answer: unknown): RateDecision {
  if (isDecision(answer)) return answer;
  throw codedError(
    'ERR_RATE_LIMIT_STORE_ANSWER',
    'A store must give { allowed, remaining, refillIn }',
  );
}

const isDecision = (answer: unknown): answer is RateDecision =>
  isRecord(answer) &&
  typeof answer.allowed === 'boolean' &&
  Number.isSafeInteger(answer.remaining) &&
  (answer.remaining as number) >= 0 &&
  Number.isFinite(answer.refillIn);
