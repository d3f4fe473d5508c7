import {
  type BodySink,
  type Chunk,
  codedError,
  type Done,
  destroyResponse,
  GatheringSink,
  type GatherOutcome,
  statedLength,
  toBuffer,
} from '@servehttp/core';
import { encoderErrors, overloads } from './events.ts';
import { describeEncoded, isEventStream } from './head.ts';
import type { Plan } from './plan.ts';
import { StreamSink } from './stream-sink.ts';
import { sendWhole, WholeBody } from './whole-body.ts';

/** How much of a body that is written in parts is held, in the hope that it proves whole. */
const GATHER_CAP = 2 ** 20;

/** Compresses a body that comes in parts: as a whole one if it proves so, or else as a stream. */
export class PartedBody implements BodySink, GatherOutcome {
  readonly #plan: Plan;
  readonly #gathering: GatheringSink;
  readonly #statedLength: number | undefined;
  #written = 0;
  #whole: WholeBody | undefined;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#statedLength = statedLength(plan.res);
    this.#gathering = new GatheringSink(plan.res, plan.interception, GATHER_CAP, this);
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    const bytes = toBuffer(chunk);
    this.#written += bytes.length;
    return this.#gathering.write(bytes, done);
  }

  end(chunk: Chunk | undefined): void {
    const { req, res } = this.#plan;
    const bytes = chunk === undefined ? undefined : toBuffer(chunk);
    const length = this.#written + (bytes?.length ?? 0);
    // With its stated length gone, a short body would look whole.
    if (length < (this.#statedLength ?? 0) && req.method !== 'HEAD') {
      const message = `The body ended after ${length} of the ${this.#statedLength} bytes stated`;
      destroyResponse(res, codedError('ERR_GZIP_SHORT_BODY', message));
    } else {
      this.#gathering.end(bytes);
    }
  }

  flushHeaders(): void {
    this.#gathering.flushHeaders();
  }

  flush(): void {
    this.#gathering.release();
  }

  drain(): void {
    this.#gathering.drain();
  }

  abort(): void {
    this.#gathering.abort();
    this.#whole?.abort();
  }

  onWhole(body: Buffer): void {
    if (body.length === 0 || body.length < this.#plan.threshold) {
      sendWhole(this.#plan, body);
      return;
    }
    this.#whole = new WholeBody(this.#plan);
    this.#whole.end(body);
  }

  onStream(): BodySink {
    return this.#openStream() ?? this.#plan.interception;
  }

  /** Gives `undefined` if the body is to pass as it is. */
  #openStream(): BodySink | undefined {
    const { req, res, interception, codec, resources } = this.#plan;
    const describe = () => interception.editHead(() => describeEncoded(res, codec.name));
    if (req.method === 'HEAD') return void describe();

    const free = resources.slots.take(isEventStream(res));
    if (!free) return void overloads.publish({ req, limit: 'streams' });
    try {
      const encoder = codec.createStream();
      encoder.once('close', free).on('error', (error) => {
        encoderErrors.publish({ req, error });
        destroyResponse(res, error);
      });
      describe();
      return new StreamSink(interception, encoder);
    } catch (error) {
      free();
      return void encoderErrors.publish({ req, error });
    }
  }
}
