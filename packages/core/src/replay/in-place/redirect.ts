import { codedError } from '../../errors.ts';
import type { HttpResponse, Next } from '../../types.ts';
import type { ForwardContexts } from '../forward.ts';
import type { ReplayPair } from '../pair.ts';
import {
  Attribution,
  type FirstAttemptEnd,
  responseMembers,
  type Visibility,
} from './attribution.ts';
import { CallerTracker } from './callers.ts';
import { bindHelper, isAppProperty, specialProperty } from './properties.ts';
import { PropertyRedirects, trapMissingProperties } from './property-redirects.ts';
import { applySnapshot, type Snapshot } from './snapshot.ts';

/** A router keeps its place in these, so they are never shared on a guess. */
const ROUTING = ['method', 'url', 'headers', 'next', 'baseUrl', 'params', 'query', 'route', 'body'];

/**
 * A handler that is rerun in place gets a pair of its own, but the closures of earlier middleware
 * still hold the client's: an async `res.json`, `req.logIn`, a session, a store of async context.
 * This makes the client's pair stand for that of the attempt on whose behalf it is used.
 */
export class PairRedirect {
  readonly #snapshot: Snapshot;
  readonly #tracker = new CallerTracker();
  readonly #attribution: Attribution;
  readonly #onRequest: PropertyRedirects;
  readonly #onResponse: PropertyRedirects;

  constructor(snapshot: Snapshot, firstEnd: FirstAttemptEnd) {
    this.#snapshot = snapshot;
    this.#attribution = new Attribution(snapshot.res, this.#tracker, firstEnd);
    this.#onRequest = new PropertyRedirects(snapshot.req);
    this.#onResponse = new PropertyRedirects(snapshot.res);
    this.#redirectResponse();
    trapMissingProperties(snapshot.req, (key, isWrite) => {
      const target = isAppProperty(key, 'req') && this.#attribution.stateTarget('always')?.req;
      if (!target) return;
      // It was redirected and is missing, so a closure deleted it, as `req.session.destroy()` does.
      if (this.#onRequest.forget(key)) Reflect.deleteProperty(target, key);
      if (isWrite || Object.hasOwn(target, key)) this.#redirectRequestProperty(key, 'always');
    });
  }

  /** Makes `pair` the current attempt's, with all that the client's had before the first attempt. */
  attach(pair: ReplayPair, next: Next): void {
    this.#redirectRequest();
    const current = {
      pair,
      hasCalledHelper: false,
      onStaleEnd: () => failIfUnanswered(pair, next),
    };
    this.#attribution.current = current;
    applySnapshot(this.#snapshot, pair, (value, isOnResponse) =>
      bindHelper(value, (call) => {
        current.hasCalledHelper ||= isOnResponse;
        return this.#tracker.run({ role: 'helper', pair }, call);
      }),
    );
    // Express finds both on the request.
    if ('res' in this.#snapshot.requestProperties) Object.assign(pair.req, { res: pair.res, next });
  }

  /** Runs the attached pair's handler. With `usesClientPair`, that will answer on the client's. */
  run(pair: ReplayPair, usesClientPair: boolean, handler: () => void): void {
    if (usesClientPair) this.#attribution.current = { pair, hasCalledHelper: true };
    this.#tracker.run({ role: usesClientPair ? 'helper' : 'handler', pair }, handler);
  }

  /** Runs code that works on the client's pair itself, and may redefine its properties. */
  bypass<Result>(run: () => Result): Result {
    const result = this.#tracker.run({ role: 'first' }, run);
    if (this.#tracker.isOpen) this.#redirectResponse();
    return result;
  }

  /** From now on, earlier middleware finds the state of `pair`, whose response goes to `view`. */
  sendThrough(pair: ReplayPair, view: HttpResponse): ForwardContexts {
    if (this.#attribution.current?.pair.res !== pair.res) this.#attribution.current = { pair };
    this.#attribution.view = view;
    this.bypass(() => this.#isolateFirstListeners());
    return {
      toClient: (run) => this.#tracker.run({ role: 'sender' }, run),
      toHandler: (run) => this.#tracker.run({ role: 'helper', pair }, run),
    };
  }

  /** Gives the client's pair back as the first attempt left it. */
  restore(): void {
    this.close();
    this.#attribution.current = undefined;
    this.#onRequest.restore();
    this.#onResponse.restore();
  }

  /** Call it when the client's response is over. */
  close(): void {
    this.#tracker.close();
  }

  #redirectRequest(): void {
    const { req, requestProperties } = this.#snapshot;
    for (const key of ROUTING) if (key in req) this.#redirectRequestProperty(key, 'never');
    for (const key of Object.keys({ ...requestProperties, ...req })) {
      if (!isAppProperty(key, 'req')) continue;
      this.#redirectRequestProperty(key, key in requestProperties ? 'always' : 'once-sent');
    }
  }

  #redirectRequestProperty(key: string, visibility: Visibility): void {
    // An app's accessor keeps its value in a closure, which all attempts share already.
    if (specialProperty(this.#snapshot.req, key)) return;
    this.#onRequest.add(key, () => this.#attribution.stateTarget(visibility)?.req);
  }

  #redirectResponse(): void {
    const { res, responseProperties } = this.#snapshot;
    for (const key of responseMembers().filter((key) => key in res)) {
      this.#onResponse.add(key, () => this.#attribution.memberTarget(key), { bindsMethod: true });
    }
    for (const key of Object.keys({ ...responseProperties, ...res })) {
      // An underscore marks the state of a subclass, which works on the client's response itself.
      if (key[0] === '_' || !isAppProperty(key, 'res') || specialProperty(res, key)) continue;
      this.#onResponse.add(key, () => this.#attribution.stateTarget('once-sent')?.res);
    }
  }

  /** What the first attempt cleans up when the response is over must be its own, not the retry's. */
  #isolateFirstListeners(): void {
    const { res, listenerCounts } = this.#snapshot;
    for (const [event, earlierCount] of Object.entries(listenerCounts)) {
      for (const listener of res.rawListeners(event).slice(earlierCount) as (() => void)[]) {
        const isolated = () => this.#tracker.run({ role: 'first' }, () => listener.call(res));
        // `removeListener` finds a wrapper by this property.
        Object.assign(isolated, { listener: Reflect.get(listener, 'listener') ?? listener });
        res.removeListener(event, listener);
        res.on(event, isolated);
      }
    }
  }
}

/** Otherwise the client would wait for an answer that has been discarded. */
function failIfUnanswered({ res }: ReplayPair, next: Next): void {
  const message =
    "A retry answered on the first attempt's response, and not on the one it was given";
  setImmediate(() => res.headersSent || next(codedError('ERR_RETRY_STALE_RESPONSE', message)));
}
