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
      // The body has to wait. Borrowed bytes would be overwritten, and a result that others will get
      // must not come from a buffer that the handler could still change.
      const needsCopy = areBytesBorrowed(chunk) || (body === chunk && key !== undefined);
      this.#encode(needsCopy ? Buffer.from(body) : body, key);
    }
  }

  abort(): void {
    this.#withdraw?.();
  }

  /** The result is cached under `key`, if there is one. */
  #encode(body: Buffer, key: string | undefined): void {
    const { req, codec, resources } = this.#compression;
    const finish = (error: unknown, encoded?: Buffer) => {
      // That function holds the body, which a slow client would otherwise keep in memory.
      this.#withdraw = undefined;
      if (error || !encoded) {
        encoderErrors.publish({ req, error });
        sendWhole(this.#compression, body);
        return;
      }
      if (key) resources.cache?.set(key, encoded);
      this.#sendEncoded(encoded);
    };
    if (body.length <= codec.syncLimit) {
      resources.batch.add(codec, body, finish);
      return;
    }
    // Bound, since a job ends in the async context of whichever request made way for it.
    this.#withdraw = resources.jobs.add({ codec, body }, key, AsyncResource.bind(finish));
    if (this.#withdraw) return;
    overloads.publish({ req, limit: 'queue' });
    sendWhole(this.#compression, body);
  }

  #sendEncoded(encoded: Buffer): void {
    const { res, interception, codec } = this.#compression;
    const length = this.#compression.trailers.hasTrailers ? undefined : encoded.length;
    interception.editHeaders(() => setEncodedHeaders(res, codec.name, length));
    sendWhole(this.#compression, encoded);
  }
}

export function sendWhole(compression: Compression, body: Buffer): void {
  // Given the body in `end`, Node would set a `Content-Length` and drop the trailers.
  if (compression.trailers.hasTrailers) {
    compression.interception.write(body);
    compression.interception.end();
  } else {
    compression.interception.end(body);
  }
}
