import { AsyncResource } from 'node:async_hooks';
import {
  areBytesBorrowed,
  type BodySink,
  bodyBytes,
  type Chunk,
  knownDigest,
} from '@servehttp/core';
import type { Compression } from '../compression.ts';
import { encoderErrors, overloads } from '../events.ts';
import { isPrivate, setEncodedHeaders } from '../headers.ts';
import { LARGEST_BATCHED, tryEncode } from './batch.ts';

/** Compresses a body that is complete, and sends it with a `Content-Length`. */
export class WholeBody implements BodySink {
  readonly #compression: Compression;
  #withdraw: (() => void) | undefined;

  constructor(compression: Compression) {
    this.#compression = compression;
  }

  write(): never {
    throw new Error('A whole body comes in one call of end');
  }

  end(chunk: Chunk): void {
    const { res, codec, resources } = this.#compression;
    const cache = isPrivate(res) ? undefined : resources.cache;
    const known = cache?.getByShortcut(codec.name, chunk);
    if (known) {
      this.#sendEncoded(known);
      return;
    }
    const body = bodyBytes(res, chunk);
    const key = cache?.keyFor(codec.name, body, knownDigest(res, chunk));
    const cached = key && cache?.get(key);
    if (cached) {
      cache?.addShortcut(codec.name, chunk, cached);
      this.#sendEncoded(cached);
    } else {
      this.#encode(chunk, body, key);
    }
  }

  abort(): void {
    this.#withdraw?.();
  }

  /** The result is cached under `key`, if there is one. */
  #encode(chunk: Chunk, bytes: Buffer, key: string | undefined): void {
    const { req, codec, resources } = this.#compression;
    const isSync = bytes.length <= codec.syncLimit;
    const isImmediate = isSync && bytes.length > LARGEST_BATCHED;
    // A body that waits is copied if its bytes are borrowed, or if others will get the result and
    // the handler could still change its buffer.
    const needsCopy = areBytesBorrowed(chunk) || (bytes === chunk && key !== undefined);
    const body = needsCopy && !isImmediate ? Buffer.from(bytes) : bytes;
    const plain = isImmediate ? chunk : body;
    const finish = (error: unknown, encoded?: Buffer) => {
      // That function holds the body, which a slow client would otherwise keep in memory.
      this.#withdraw = undefined;
      if (error || !encoded) {
        encoderErrors.publish({ req, error });
        sendWhole(this.#compression, plain);
        return;
      }
      if (key) resources.cache?.set(key, encoded);
      this.#sendEncoded(encoded);
    };
    if (isSync) {
      if (isImmediate) finish(...tryEncode(codec, body));
      else resources.batch.add(codec, body, finish);
      return;
    }
    // Bound, since a job ends in the async context of whichever request made way for it.
    this.#withdraw = resources.jobs.add({ codec, body }, key, AsyncResource.bind(finish));
    if (this.#withdraw) return;
    overloads.publish({ req, limit: 'queue' });
    sendWhole(this.#compression, plain);
  }

  #sendEncoded(encoded: Buffer): void {
    const { res, interception, codec } = this.#compression;
    const length = this.#compression.trailers.hasTrailers ? undefined : encoded.length;
    interception.editHeaders(() => setEncodedHeaders(res, codec.name, length));
    sendWhole(this.#compression, encoded);
  }
}

export function sendWhole(compression: Compression, body: Chunk): void {
  // Given the body in `end`, Node would set a `Content-Length` and drop the trailers.
  if (compression.trailers.hasTrailers) {
    compression.interception.write(body);
    compression.interception.end();
  } else {
    compression.interception.end(body);
  }
}
