import type { OutgoingHttpHeader, ServerResponse } from 'node:http';
import { type HttpRequest, type HttpResponse, isHttp2, isRevalidation } from '@servehttp/core';
import type { Reporter } from '../report.ts';
import { ageOf, timeLeft } from '../rules/freshness.ts';
import type { Entry } from '../stores/entry.ts';

const MAX_PREPARED = 256;

/** Node joins text to the headers, and one write beats two until the copying costs more. */
const LARGEST_JOINED = 8192;

/** Making the text costs more than one use saves, so it waits until an entry proves to be hot. */
const USES_BEFORE_JOINING = 8;

interface Prepared {
  age: number;
  ttl: number;
  /** Names and values in turn, which is the form that Node writes fastest. */
  headerList: OutgoingHttpHeader[];
  uses: number;
  /** A small body, with a character for each byte. */
  text: string | undefined;
}

/**
 * Serves a GET over HTTP/1 that takes an entry as it is. What is sent changes only with each second,
 * so it is kept ready for the entries that were served last. This second path exists because it serves
 * 14% more hits of 1 kB than `serve`, with the load in another network namespace. At 16 kB it gains
 * nothing.
 */
export class PlainHits {
  readonly #reporter: Reporter;
  readonly #prepared = new Map<Entry['meta'], Prepared>();

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  /** Returns `false`, and sends nothing, if the answer has to be tailored. */
  send(req: HttpRequest, res: HttpResponse, entry: Entry, now: number): boolean {
    if (!isPlain(req, res, entry)) return false;
    const { meta, body } = entry;
    const prepared = this.#prepare(meta, now);
    if (++prepared.uses === USES_BEFORE_JOINING && body.length <= LARGEST_JOINED) {
      prepared.text = body.toString('latin1');
    }
    res.writeHead(meta.status, prepared.headerList);
    // `end(body)` would add an empty chunk to the write, which makes it a costlier `writev`.
    res.cork();
    res.write(prepared.text ?? body, 'latin1');
    res.uncork();
    res.end();
    return true;
  }

  #prepare(meta: Entry['meta'], now: number): Prepared {
    const age = Math.floor(ageOf(meta, now) / 1000);
    const ttl = Math.floor(timeLeft(meta, now) / 1000);
    const known = this.#prepared.get(meta);
    if (known?.age === age && known.ttl === ttl) return known;

    const { headers } = meta;
    const report = this.#reporter.status(headers['cache-status'], `hit; ttl=${ttl}`);
    const headerList: OutgoingHttpHeader[] = [];
    for (const name in headers) {
      if (!report || name !== 'cache-status')
        headerList.push(name, headers[name] as string | string[]);
    }
    headerList.push('age', String(age));
    if (report) headerList.push('cache-status', report);

    if (this.#prepared.size >= MAX_PREPARED) this.#prepared.clear();
    const prepared = { age, ttl, headerList, uses: 0, text: undefined };
    this.#prepared.set(meta, prepared);
    return prepared;
  }
}

function isPlain(
  req: HttpRequest,
  res: HttpResponse,
  { meta, body }: Entry,
): res is ServerResponse {
  const { headers } = req;
  if (req.method !== 'GET' || isHttp2(req) || body.length === 0) return false;
  if (headers.range !== undefined || isRevalidation(headers)) return false;
  if (meta.appended || meta.removed || (meta.headers.vary && res.hasHeader('vary'))) return false;
  return !isWrapped(res);
}

/** Middleware that hooks these gets the usual forms: `on-headers` before 1.1 misreads a flat list. */
function isWrapped(res: HttpResponse): boolean {
  const { writeHead, write, end } = Object.getPrototypeOf(res) as HttpResponse;
  return res.writeHead !== writeHead || res.write !== write || res.end !== end;
}
