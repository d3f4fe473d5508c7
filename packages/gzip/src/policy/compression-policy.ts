import {
  addVary,
  type BodySink,
  type Chunk,
  DroppingSink,
  type HttpRequest,
  type HttpResponse,
  headerText,
  type Interception,
  ignore,
  isGetOrHead,
  isGrpc,
  isPromiseLike,
  isRevalidation,
  RemovedHeaders,
  type ResponseInterceptor,
  reportHookError,
  statedLength,
  stripForNotModified,
  TrailerWatch,
} from '@servehttp/core';
import type { Resources } from '../compression.ts';
import {
  clientTagForm,
  forbidsTransform,
  isEncodable,
  isEncoded,
  setEncodedHeaders,
  weakenEtag,
} from '../headers.ts';
import type { Settings } from '../options.ts';
import { MultiWriteBody } from '../stream/multi-write-body.ts';
import { WholeBody } from '../whole/whole-body.ts';
import type { IfMatchRestorer } from './if-match.ts';
import type { Choice, Negotiate } from './negotiate.ts';

/** A larger body is streamed, since joining its output would hold the event loop. */
const LARGEST_WHOLE = 8 * 2 ** 20;

/** Counting a string's bytes takes a pass over it, which is skipped if it is long `enough`. */
const leastLength = (body: Chunk, enough: number) =>
  body.length >= enough ? body.length : Buffer.byteLength(body);

/**
 * A 304 must carry the `ETag` and `Vary` of its 200 (RFC 9110 section 15.4.5), but has lost the
 * headers that decide them. Express, `send` and our own packages set these and then remove them.
 */
const DECISIVE_HEADERS = ['content-type', 'content-length', 'content-encoding'];

export interface Context extends Resources {
  filter: Settings['filter'];
  negotiate: Negotiate;
  ifMatch: IfMatchRestorer;
}

/** Decides whether and how one response is compressed. */
export class CompressionPolicy implements ResponseInterceptor {
  readonly #req: HttpRequest;
  readonly #res: HttpResponse;
  readonly #context: Context;
  readonly #removed: RemovedHeaders | undefined;
  readonly #trailers: TrailerWatch;
  #multiWrite: MultiWriteBody | undefined;

  constructor(req: HttpRequest, res: HttpResponse, context: Context) {
    this.#req = req;
    this.#res = res;
    this.#context = context;
    this.#trailers = new TrailerWatch(res);
    if (isRevalidation(req.headers)) this.#removed = new RemovedHeaders(res, DECISIVE_HEADERS);
  }

  flush(): void {
    this.#multiWrite?.release();
  }

  start(interception: Interception, whole: Chunk | undefined): BodySink | undefined {
    const req = this.#req;
    const res = this.#res;
    if (interception.status === 304) return void this.#describeNotModified();
    this.#context.ifMatch.noteResponse(req, res);
    if (forbidsTransform(res) || !this.#passesFilter()) return undefined;
    addVary(res, 'Accept-Encoding');

    const { codec, threshold } = this.#choose();
    if (!codec || !isEncodable(res, interception.status)) return undefined;
    // Frameworks answer HEAD with the length of the body in place of the body.
    const isBodyOmitted = req.method === 'HEAD' && whole?.length === 0;
    const length =
      whole === undefined || isBodyOmitted ? statedLength(res) : leastLength(whole, threshold);
    if (length !== undefined && (length === 0 || length < threshold)) return undefined;

    if (this.#isWeakenedTagCurrent(interception.status)) {
      weakenEtag(res);
      stripForNotModified(res);
      interception.status = 304;
      return new DroppingSink(interception);
    }
    if (isBodyOmitted) return void setEncodedHeaders(res, codec.name);

    const resources = this.#context;
    const trailers = this.#trailers;
    const compression = { req, res, interception, codec, threshold, resources, trailers };
    if (whole !== undefined && whole.length <= LARGEST_WHOLE) return new WholeBody(compression);
    this.#multiWrite = new MultiWriteBody(compression);
    return this.#multiWrite;
  }

  #choose(): Choice {
    return this.#context.negotiate(headerText(this.#req.headers['accept-encoding']));
  }

  #passesFilter(): boolean {
    if (isGrpc(this.#res.getHeader('content-type'))) return false;
    try {
      const { filter } = this.#context;
      const result: unknown = filter(this.#req, this.#res);
      if (!isPromiseLike(result)) return Boolean(result);
      result.then(ignore, ignore);
      throw new TypeError('@servehttp/gzip: "filter" must be synchronous; it returned a promise');
    } catch (error) {
      reportHookError('gzip', 'filter', error);
      return false;
    }
  }

  /** This middleware weakened the tag, so a handler that compares tags as text misses the match. */
  #isWeakenedTagCurrent(status: number): boolean {
    if (!this.#removed || status !== 200 || !isGetOrHead(this.#req)) return false;
    return clientTagForm(this.#req, this.#res) === 'weak';
  }

  #describeNotModified(): void {
    if (this.#removed) this.#removed.whileRestored(() => this.#mirrorFullResponse());
    else this.#mirrorFullResponse();
  }

  /** Where the 200's type or length is unknown, the tag that the client holds shows what it got. */
  #mirrorFullResponse(): void {
    const res = this.#res;
    const isTypeKnown = res.hasHeader('content-type');
    if (forbidsTransform(res) || (isTypeKnown && !this.#passesFilter())) return;
    addVary(res, 'Accept-Encoding');

    const { codec, threshold } = this.#choose();
    if (!codec || isEncoded(res)) return;
    const length = isTypeKnown && statedLength(res);
    if (length ? length < threshold : clientTagForm(this.#req, res) === 'strong') return;
    weakenEtag(res);
    res.removeHeader('content-length');
  }
}
