import {
  codedError,
  isPromiseLike,
  isRecord,
  type RateDecision,
  withTimeout,
} from '@servehttp/core';
import type { Settings } from './options.ts';

/** Calls a store that may be slow or faulty. Only an asynchronous one costs a promise and a timer. */
export function consumeQuota(
  { store, storeTimeout, policy }: Settings,
  key: string,
): RateDecision | Promise<RateDecision> {
  const answer = store.consume(key, policy);
  if (!isPromiseLike(answer)) return checked(answer);
  const expire = () => {
    throw codedError(
      'ERR_RATE_LIMIT_STORE_TIMEOUT',
      `The store did not respond within ${storeTimeout} ms`,
    );
  };
  return withTimeout(answer, storeTimeout, expire).then(checked);
}

function checked(answer: unknown): RateDecision {
  if (isDecision(answer)) return answer;
  throw codedError(
    'ERR_RATE_LIMIT_STORE_ANSWER',
    'A store must return { allowed, remaining, refillIn }',
  );
}

const isDecision = (answer: unknown): answer is RateDecision =>
  isRecord(answer) &&
  typeof answer.allowed === 'boolean' &&
  Number.isSafeInteger(answer.remaining) &&
  (answer.remaining as number) >= 0 &&
  Number.isFinite(answer.refillIn);
