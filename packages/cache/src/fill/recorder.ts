import { type BodySink, CappedBuffer, type Interception, ownedCopy } from '@servehttp/core';

/**
 * Passes a body on while it keeps a copy. `finish` gets the copy once the body is whole, or
 * `undefined` as soon as it is larger than `cap`. It is not called for a body that breaks off.
 */
export function recordBody(
  out: Interception,
  cap: number,
  finish: (body: Buffer | undefined) => void,
): BodySink {
  let copy: CappedBuffer | undefined = new CappedBuffer(cap);

  function record(chunk: string | Buffer): Buffer | undefined {
    if (!copy) return undefined;
    const start = copy.length;
    if (copy.add(chunk)) return copy.bytes().subarray(start);
    copy = undefined;
    finish(undefined);
    return undefined;
  }

  return {
    write(chunk, done) {
      const recorded = record(chunk);
      if (!recorded) return out.write(chunk, done);
      // Others may be waiting for this body, so up to the cap the client does not set the pace.
      out.write(recorded);
      if (done) process.nextTick(done);
      return true;
    },
    end(chunk) {
      if (chunk !== undefined) record(chunk);
      if (copy) finish(ownedCopy(copy.bytes()));
      copy = undefined;
      out.end(chunk);
    },
    abort() {
      copy = undefined;
    },
  };
}
