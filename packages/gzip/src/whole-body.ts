import { AsyncResource } from 'node:async_hooks';
import { type BodySink, type Chunk, originalUrl, toBuffer } from '@servehttp/core';
import { encoderErrors, overloads } from './events.ts';
import { describeEncoded, isPersonal } from './head.ts';
import type { Plan } from './plan.ts';

/** Compresses a body that is there in full, and sends it with its length. */
export class WholeBody implements BodySink {
  readonly #plan: Plan;
  #withdraw: (() => void) | undefined;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  write(): never {
    throw new Error('A whole body comes in one call of end');
  }

  end(chunk: Chunk): void {
    const { res, codec, resources } = this.#plan;
    const memory = isPersonal(res) ? undefined : resources.memory;
    const known = memory?.getByShortcut(codec.name, chunk);
    if (known) {
      this.#sendEncoded(known);
      return;
    }
    const body = toBuffer(chunk);
    const key = memory?.keyFor(codec.name, body);
    const remembered = key && memory?.get(key);
    if (remembered) {
      memory?.addShortcut(codec.name, chunk, remembered);
      this.#sendEncoded(remembered);
    } else {
      // A result that others will get is made from a copy, if the handler could yet change its buffer.
      const isAtRisk = key !== undefined && body === chunk;
      this.#encode(isAtRisk ? Buffer.from(body) : body, key);
    }
  }

  abort(): void {
    this.#withdraw?.();
  }

  /** The result is remembered under `key`, if there is one. */
  #encode(body: Buffer, key: string | undefined): void {
    const { req, codec, resources, isWatched } = this.#plan;
    const finish = (error: unknown, encoded?: Buffer) => {
      if (error || !encoded) {
        encoderErrors.publish({ req, error });
        sendWhole(this.#plan, body);
        return;
      }
      if (key) resources.memory?.set(key, encoded);
      this.#sendEncoded(encoded);
    };
    if (body.length <= codec.syncLimit) {
      resources.batch.add(codec, body, finish);
      return;
    }
    const route = isWatched ? undefined : originalUrl(req).split('?', 1)[0];
    // Bound, since a job ends in the async context of whichever request made way for it.
    this.#withdraw = resources.jobs.add({ codec, body, route }, key, AsyncResource.bind(finish));
    if (this.#withdraw) return;
    overloads.publish({ req, limit: 'queue' });
    sendWhole(this.#plan, body);
  }

  #sendEncoded(encoded: Buffer): void {
    const { res, interception, codec } = this.#plan;
    const length = this.#plan.hasTrailers() ? undefined : encoded.length;
    interception.editHead(() => describeEncoded(res, codec.name, length));
    sendWhole(this.#plan, encoded);
  }
}

export function sendWhole(plan: Plan, bytes: Buffer): void {
  // Given the body in `end`, Node would state its length and drop the trailers.
  if (plan.hasTrailers()) {
    plan.interception.write(bytes);
    plan.interception.end();
  } else {
    plan.interception.end(bytes);
  }
}
