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
  isPromiseLike,
  isRevalidation,
  type ResponseInterceptor,
  reportHookError,
  statedLength,
  stripForNotModified,
} from '@servehttp/core';
import { describeEncoded, forbidsTransform, isEncodable, isEncoded, weakenEtag } from './head.ts';
import type { Choice, Negotiate } from './negotiate.ts';
import { heldForm, RemovedFields } from './not-modified.ts';
import type { Settings } from './options.ts';
import { PartedBody } from './parted-body.ts';
import type { Plan, Resources } from './plan.ts';
import { WholeBody } from './whole-body.ts';

/** A larger body is streamed, since joining its output would hold the event loop. */
const LARGEST_WHOLE = 8 * 2 ** 20;

/** Counting a string's bytes is a pass over it, which one that is long `enough` is spared. */
const leastLength = (body: Chunk, enough: number) =>
  body.length >= enough ? body.length : Buffer.byteLength(body);

export interface Context extends Resources {
  filter: Settings['filter'];
  negotiate: Negotiate;
}

/** Decides whether and how one response is compressed. */
export class Policy implements ResponseInterceptor {
  readonly #req: HttpRequest;
  readonly #res: HttpResponse;
  readonly #context: Context;
  readonly #removed: RemovedFields | undefined;
  readonly #isWatched: boolean;
  #parted: PartedBody | undefined;
  #hasTrailers = false;

  constructor(req: HttpRequest, res: HttpResponse, context: Context) {
    this.#req = req;
    this.#res = res;
    this.#context = context;
    this.#isWatched = Object.hasOwn(res, 'end');
    if (isRevalidation(req.headers)) this.#removed = new RemovedFields(res);
    res.addTrailers = this.#noteTrailers.bind(this, res.addTrailers);
  }

  flush(): void {
    this.#parted?.flush();
  }

  start(interception: Interception, whole: Chunk | undefined): BodySink | undefined {
    const req = this.#req;
    const res = this.#res;
    if (interception.status === 304) return void this.#describeNotModified();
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
    if (isBodyOmitted) return void describeEncoded(res, codec.name);

    const resources = this.#context;
    const hasTrailers = () => this.#hasTrailers;
    const plan: Plan = {
      req,
      res,
      interception,
      codec,
      threshold,
      resources,
      isWatched: this.#isWatched,
      hasTrailers,
    };
    if (whole !== undefined && whole.length <= LARGEST_WHOLE) return new WholeBody(plan);
    this.#parted = new PartedBody(plan);
    return this.#parted;
  }

  #noteTrailers(addTrailers: HttpResponse['addTrailers'], trailers: never): void {
    this.#hasTrailers = true;
    addTrailers.call(this.#res, trailers);
  }

  #choose(): Choice {
    return this.#context.negotiate(headerText(this.#req.headers['accept-encoding']));
  }

  #passesFilter(): boolean {
    try {
      const { filter } = this.#context;
      const verdict: unknown = filter(this.#req, this.#res);
      if (!isPromiseLike(verdict)) return Boolean(verdict);
      verdict.then(ignore, ignore);
      throw new TypeError('@servehttp/gzip: "filter" must answer at once; it gave a promise');
    } catch (error) {
      reportHookError('gzip', 'filter', error);
      return false;
    }
  }

  /** The weak form is our doing, and a handler that compares tags as strings does not know it. */
  #isWeakenedTagCurrent(status: number): boolean {
    if (!this.#removed || status !== 200 || !isGetOrHead(this.#req)) return false;
    return heldForm(this.#req, this.#res) === 'weak';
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
    if (length ? length < threshold : heldForm(this.#req, res) === 'strong') return;
    weakenEtag(res);
    res.removeHeader('content-length');
  }
}
