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
import type { Compression } from '../compression.ts';
import { encoderErrors, overloads } from '../events.ts';
import { isEventStream, setEncodedHeaders } from '../headers.ts';
import { sendWhole, WholeBody } from '../whole/whole-body.ts';
import { StreamSink } from './stream-sink.ts';

/** How much of a body that is written in parts is held, in the hope that it proves whole. */
const GATHER_CAP = 2 ** 20;

/** Compresses a body that comes in parts: as a whole one if it proves so, or else as a stream. */
export class MultiWriteBody implements BodySink, GatherOutcome {
  readonly #compression: Compression;
  readonly #gathering: GatheringSink;
  readonly #statedLength: number | undefined;
  #written = 0;
  #whole: WholeBody | undefined;

  constructor(compression: Compression) {
    this.#compression = compression;
    this.#statedLength = statedLength(compression.res);
    this.#gathering = new GatheringSink(
      compression.res,
      compression.interception,
      GATHER_CAP,
      this,
    );
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    const bytes = toBuffer(chunk);
    this.#written += bytes.length;
    return this.#gathering.write(bytes, done);
  }

  end(chunk: Chunk | undefined): void {
    const { req, res } = this.#compression;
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
    if (body.length === 0 || body.length < this.#compression.threshold) {
      sendWhole(this.#compression, body);
      return;
    }
    this.#whole = new WholeBody(this.#compression);
    this.#whole.end(body);
  }

  onStream(): BodySink {
    return this.#openStream() ?? this.#compression.interception;
  }

  /** Gives `undefined` if the body is to pass as it is. */
  #openStream(): BodySink | undefined {
    const { req, res, interception, codec, resources } = this.#compression;
    const describe = () => interception.editHead(() => setEncodedHeaders(res, codec.name));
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
