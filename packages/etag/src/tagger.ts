import {
  type BodySink,
  type Chunk,
  DroppingSink,
  GatheringSink,
  type HttpRequest,
  type HttpResponse,
  headerText,
  type Interception,
  isGrpc,
  isNotModified,
  prepareErrorHeaders,
  type ResponseInterceptor,
  statedLength,
  statusAllowsBody,
  stripForNotModified,
  type Validators,
  weakenTag,
} from '@servehttp/core';
import type { Settings } from './options.ts';
import { failedPrecondition, hasPreconditions } from './preconditions.ts';
import { tagOfBody } from './validators.ts';

const isSuccess = (status: number) => status >= 200 && status < 300;

/** Tags the response to a GET or HEAD, and answers the request's conditions in its place. */
export class Tagger implements ResponseInterceptor {
  readonly #req: HttpRequest;
  readonly #res: HttpResponse;
  readonly #settings: Settings;
  readonly #preset: Validators | undefined;

  /** `preset` is what `current` returned, and is on the response already. */
  constructor(req: HttpRequest, res: HttpResponse, settings: Settings, preset?: Validators) {
    this.#req = req;
    this.#res = res;
    this.#settings = settings;
    this.#preset = preset;
  }

  ignores(status: number): boolean {
    return status === 304 || (!isSuccess(status) && !this.#preset);
  }

  start(interception: Interception, whole: Chunk | undefined): BodySink | undefined {
    const res = this.#res;
    const { status } = interception;
    if (isGrpc(res.getHeader('content-type'))) return undefined;
    if (this.#preset?.etag) this.#settings.weakening.noteResponse(res, this.#preset.etag);
    if (!isSuccess(status)) return void this.#withdrawPreset();

    const isFullBody =
      statusAllowsBody(status) && status !== 206 && !res.hasHeader('content-range');
    if (isFullBody && !res.hasHeader('etag')) {
      if (whole === undefined) return this.#gather(interception);
      this.#tag(whole);
    }
    return this.#answersInstead(interception, whole) ? new DroppingSink(interception) : undefined;
  }

  #gather(interception: Interception): BodySink {
    const isAnswered = (body?: Buffer) => {
      let result = false;
      interception.editHeaders(() => {
        if (body) this.#tag(body);
        result = this.#answersInstead(interception, body);
      });
      return result;
    };
    const hasLength = this.#res.hasHeader('content-length');
    return new GatheringSink(this.#res, interception, this.#settings.maxBodySize, {
      onWhole(body) {
        if (isAnswered(body)) return interception.end();
        if (hasLength) return interception.end(body);
        // Given the body in `end`, Node would set a `Content-Length` and drop any trailers.
        interception.write(body);
        interception.end();
      },
      onStream: () => (isAnswered() ? new DroppingSink(interception) : interception),
    });
  }

  #tag(body: Chunk): void {
    const { maxBodySize, weak } = this.#settings;
    if (this.#isOmitted(body) || Buffer.byteLength(body) > maxBodySize) return;
    this.#res.setHeader('ETag', tagOfBody(this.#res, body, weak));
  }

  /** Frameworks leave out the body of a HEAD response, and the tag of no bytes would be false. */
  #isOmitted(body: Chunk): boolean {
    return body.length === 0 && this.#req.method === 'HEAD' && statedLength(this.#res) !== 0;
  }

  /** Turns the response into a 304 or a 412 if the request's conditions call for it. */
  #answersInstead(interception: Interception, body: Chunk | undefined): boolean {
    const req = this.#req;
    const res = this.#res;
    if (!hasPreconditions(req.headers)) return false;
    const validators: Validators = {
      etag: headerText(res.getHeader('etag')),
      lastModified: headerText(res.getHeader('last-modified')),
    };
    // A tag from `current` has been checked already. Without any tag, If-Match cannot be evaluated.
    const canCheck = !this.#preset?.etag && (validators.etag || !req.headers['if-match']);
    if (canCheck && failedPrecondition(req.headers, validators)) {
      prepareErrorHeaders(res, 412);
      res.setHeader('Content-Length', 0);
      interception.status = 412;
      return true;
    }
    if (!isNotModified(req, validators)) return false;
    if (body?.length) res.setHeader('Content-Length', Buffer.byteLength(body));
    stripForNotModified(res);
    interception.status = 304;
    return true;
  }

  /** The resource's validators do not describe an error page or a redirect. */
  #withdrawPreset(): void {
    const res = this.#res;
    const { etag, lastModified } = this.#preset ?? {};
    const sent = headerText(res.getHeader('etag'));
    if (etag && sent && weakenTag(sent) === weakenTag(etag)) res.removeHeader('etag');
    if (res.getHeader('last-modified') === lastModified) res.removeHeader('last-modified');
  }
}
