import { type OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { HttpResponse } from '../../types.ts';
import { restoreFraming } from '../headers.ts';
import { isHttp2Response } from '../state.ts';
import { callAs, layersOf, nativeValue } from './layers.ts';
import { type StreamMethods, wrapMethod } from './methods.ts';
import { mute } from './mute.ts';

/** Mutes `res` for all code deeper than `depth`, and returns the view through which it still works. */
export function takeOver(
  res: HttpResponse,
  depth: number,
  downstream: StreamMethods,
  hasHandlerEnded: boolean,
): HttpResponse {
  layersOf(res).owner = depth;
  for (let corks = res.writableCorked; corks > 0; corks--) res.uncork();
  forgetTrailers(res);
  restoreFraming(res);
  mute(res, depth, hasHandlerEnded);
  const view = ownerView(res, depth, downstream);
  if (!isHttp2Response(view)) view.statusMessage = '';
  return view;
}

function forgetTrailers(res: HttpResponse): void {
  if (!isHttp2Response(res)) {
    // Each call replaces the trailers of the one before.
    ServerResponse.prototype.addTrailers.call(res, {});
    return;
  }
  // HTTP/2 has no way to remove a trailer, so those that are set from now on are sent in their place.
  const trailers: OutgoingHttpHeaders = {};
  wrapMethod(res, 'setTrailer', (proceed, [name, value]) => {
    proceed();
    trailers[String(name).trim().toLowerCase()] = value as string;
  });
  const { stream } = res;
  stream.sendTrailers = () => Object.getPrototypeOf(stream).sendTrailers.call(stream, trailers);
}

function ownerView(res: HttpResponse, depth: number, downstream: StreamMethods): HttpResponse {
  const layers = layersOf(res);
  const asOwner = <Result>(run: () => Result) => callAs(layers, depth, run);

  const writeHead: StreamMethods['writeHead'] = (status, message, headers) => {
    res.statusCode = status;
    return downstream.writeHead.call(res, status, message, headers);
  };
  // Node asks for implicit headers through `res.writeHead`, and may do so later, if earlier middleware
  // delays the body. That call must skip the hooks of deeper middleware, which no longer sees it.
  let hasBegun = false;
  let hasEnded = false;
  wrapMethod(res, 'writeHead', (proceed, [status, ...rest]) => {
    const isImplicit =
      hasBegun && status === res.statusCode && rest.every((each) => each === undefined);
    if (!isImplicit || layers.owner !== depth) return proceed();
    if (layers.caller < depth) return writeHead(res.statusCode);
    asOwner(() => res.headersSent || writeHead(res.statusCode));
    return res;
  });
  const beginning =
    (method: (...args: never[]) => unknown) =>
    (...args: never[]) => {
      hasBegun = true;
      return method.apply(res, args);
    };
  const direct = {
    on: downstream.on,
    writeHead,
    flushHeaders: beginning(downstream.flushHeaders),
    write: beginning(downstream.write),
    end: beginning((...args) => {
      hasEnded = true;
      return downstream.end.apply(res, args as []);
    }),
  };
  // HTTP/2's `end` hands its chunk to `res.write`, which is muted if earlier middleware delayed the end.
  // Only Node passes the encoding, set or not, as the last argument.
  if (isHttp2Response(res)) {
    wrapMethod(res, 'write', (proceed, args) => {
      const isFromEnd = hasEnded && args.length === 2 && typeof args[1] !== 'function';
      if (!isFromEnd || layers.owner !== depth || nativeValue(res, 'writableEnded'))
        return proceed();
      return layers.caller > depth ? asOwner(proceed) : proceed();
    });
  }

  const view: HttpResponse = new Proxy(res, {
    get(_res, name) {
      const isDirect = Object.hasOwn(direct, name);
      const value = asOwner(() => Reflect.get(isDirect ? direct : res, name));
      if (typeof value !== 'function' || name === 'constructor' || name === 'app') return value;
      // A framework's helpers, such as `res.json`, must come back through this view.
      const receiver = isDirect || isNodeMethod(res, name) ? res : view;
      return (...args: unknown[]) => {
        const result = asOwner(() => value.apply(receiver, args));
        return result === res ? view : result;
      };
    },
    set: (_res, name, value) => asOwner(() => Reflect.set(res, name, value)),
  });
  return view;
}

const isNodeMethod = (res: HttpResponse, name: string | symbol) =>
  isHttp2Response(res) || name in ServerResponse.prototype;
