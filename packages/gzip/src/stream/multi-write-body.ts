import {
  type BodySink,
  type Chunk,
  codedError,
  type Done,
  destroyResponse,
  GatheringSink,
  statedLength,
} from '@servehttp/core';
import type { Compression } from '../compression.ts';
import { encoderErrors, overloads } from '../events.ts';
import { isEventStream, setEncodedHeaders } from '../headers.ts';
import { sendWhole, WholeBody } from '../whole/whole-body.ts';
import { StreamSink } from './stream-sink.ts';

/** How much of a body that is written in parts is held, in case it ends soon. */
const GATHER_CAP = 2 ** 20;

/** Compresses a body that comes in parts: in one piece if it ends soon, or else as a stream. */
export class MultiWriteBody extends GatheringSink {
  readonly #compression: Compression;
  readonly #statedLength: number | undefined;
  #written = 0;
  #whole: WholeBody | undefined;

  constructor(compression: Compression) {
    super(compression.res, compression.interception, GATHER_CAP, {
      onWhole: (body) => this.#sendWhole(body),
      onStream: () => this.#openStream() ?? compression.interception,
    });
    this.#compression = compression;
    this.#statedLength = statedLength(compression.res);
  }

  override write(chunk: Chunk, done: Done | undefined): boolean {
    this.#count(chunk);
    return super.write(chunk, done);
  }

  override end(chunk: Chunk | undefined): void {
    const { req, res } = this.#compression;
    if (chunk !== undefined) this.#count(chunk);
    // With its `Content-Length` removed, a short body would look complete.
    if (this.#written < (this.#statedLength ?? 0) && req.method !== 'HEAD') {
      const message = `The body ended after ${this.#written} of the ${this.#statedLength} bytes in its Content-Length`;
      destroyResponse(res, codedError('ERR_GZIP_SHORT_BODY', message));
    } else {
      super.end(chunk);
    }
  }

  override abort(): void {
    super.abort();
    this.#whole?.abort();
  }

  #sendWhole(body: Buffer): void {
    if (body.length === 0 || body.length < this.#compression.threshold) {
      sendWhole(this.#compression, body);
      return;
    }
    this.#whole = new WholeBody(this.#compression);
    this.#whole.end(body);
  }

  #count(chunk: Chunk): void {
    if (this.#statedLength) this.#written += Buffer.byteLength(chunk);
  }

  /** Returns `undefined` if the body is to pass as it is. */
  #openStream(): BodySink | undefined {
    const { req, res, interception, codec, resources } = this.#compression;
    const setHeaders = () => interception.editHeaders(() => setEncodedHeaders(res, codec.name));
    if (req.method === 'HEAD') return void setHeaders();

    const free = resources.slots.take(isEventStream(res));
    if (!free) return void overloads.publish({ req, limit: 'streams' });
    try {
      const encoder = codec.openEncoder();
      encoder.onError = (error) => {
        encoderErrors.publish({ req, error });
        destroyResponse(res, error);
      };
      setHeaders();
      return new StreamSink(interception, encoder, free);
    } catch (error) {
      free();
      return void encoderErrors.publish({ req, error });
    }
  }
}
