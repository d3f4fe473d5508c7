import { codedError, isPromiseLike, isRecord, type RateDecision, settle } from '@servehttp/core';
import type { Settings } from './options.ts';

/** Calls exactly one of the callbacks, once: at once for a synchronous store, and always in time. */
export function askStore(
  { store, storeTimeout, policy }: Settings,
  key: string,
  onDecision: (decision: RateDecision) => void,
  onError: (error: Error) => void,
): void {
  settle(
    () => {
      const answer = store.consume(key, policy);
      return isPromiseLike(answer) ? withTimeout(answer, storeTimeout) : answer;
    },
    (answer) => (isDecision(answer) ? onDecision(answer) : onError(notADecision())),
    onError,
  );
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

const isDecision = (answer: unknown): answer is RateDecision =>
  isRecord(answer) &&
  typeof answer.allowed === 'boolean' &&
  Number.isSafeInteger(answer.remaining) &&
  (answer.remaining as number) >= 0 &&
  Number.isFinite(answer.refillIn);

const notADecision = () =>
  codedError('ERR_RATE_LIMIT_STORE_ANSWER', 'A store must give { allowed, remaining, refillIn }');
