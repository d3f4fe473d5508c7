import type { HttpResponse } from '../../types.ts';
import { callAs, HANDLER, layersOf } from './layers.ts';
import { wrapMethod } from './methods.ts';

const NEEDS_DRAIN = Symbol('servehttp.needsDrain');

// V8 keeps accessors in its old generation, from where a closure would keep its response alive.
const SHARED_GETTER: PropertyDescriptor = {
  configurable: true,
  get(this: { [NEEDS_DRAIN](): boolean }) {
    return this[NEEDS_DRAIN]();
  },
};

/**
 * Separates the socket's 'drain' from the handler's, for a layer with a buffer of its own. Otherwise
 * each drain of the socket would invite another write, however full that buffer is.
 *
 * A layer sets up its gate before it writes, so outer gates come later and hear a drain first.
 */
export class DrainGate {
  /** Whether the handler's last write returned `false`, so that it is owed a 'drain'. */
  isHandlerWaiting = false;
  readonly #emitInwards: () => void;

  constructor(res: HttpResponse, depth: number, onDrain: () => void) {
    const layers = layersOf(res);
    const emit = res.emit.bind(res, 'drain');
    this.#emitInwards = () => callAs(layers, HANDLER, emit);

    const isBypassed = () => layers.owner <= depth;
    wrapMethod(res, 'emit', (proceed, [event]) => {
      if (event !== 'drain' || isBypassed()) return proceed();
      onDrain();
      return true;
    });
    // `pipe` and `pipeline` read this before they write, and the innermost gate is the one they meet.
    if (Object.hasOwn(res, 'writableNeedDrain')) return;
    const needsDrain = () => this.isHandlerWaiting && !isBypassed();
    Reflect.set(res, NEEDS_DRAIN, needsDrain);
    Object.defineProperty(res, 'writableNeedDrain', SHARED_GETTER);
  }

  resumeHandler(): void {
    if (!this.isHandlerWaiting) return;
    this.isHandlerWaiting = false;
    this.#emitInwards();
  }
}
