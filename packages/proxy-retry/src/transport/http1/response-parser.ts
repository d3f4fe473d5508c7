import { malformed } from '../../errors.ts';
import type { RawHeaders } from '../../http.ts';
import { MAX_INTERIM_RESPONSES } from '../transport.ts';
import { CR, LineReader } from './line-reader.ts';
import { type Http1Response, parseResponse, parseTrailers } from './parse-headers.ts';

// RFC 9112 section 7.1. Extensions are not forwarded, so their syntax does not matter. But parsers
// disagree on whether a bare LF ends one, so only a line without extensions may end with that.
const PLAIN_CHUNK_SIZE = /^0*[\da-f]{1,12}(?:;[\t -~]+)?\r\n$/i;
const LOOSE_CHUNK_SIZE = /^0*[\da-f]{1,12}[ \t]*(?:;[^\r\0]*\r|\r)?\n$/i;

type State = 'headers' | 'sized' | 'unsized' | 'size' | 'chunk' | 'chunk-end' | 'trailers' | 'done';

/** Reads the HTTP/1.1 responses of one connection (RFC 9112), one at a time. */
export class ResponseParser {
  response: Http1Response | undefined;
  trailers: RawHeaders | undefined;
  /** Whether the connection must not be reused: stray bytes could pass for the next response. */
  isInDoubt = false;
  readonly #onInterim: (response: Http1Response) => void;
  readonly #lines = new LineReader();
  #state: State = 'done';
  #method = '';
  #trustsHead = false;
  #interimCount = 0;
  /** Bytes left of the body, or of the chunk. */
  #remaining = 0;
  /** Whether the chunk's last byte could be the CR of its line ending, if its size is one off. */
  #mayHaveTakenCr = false;

  constructor(onInterim: (response: Http1Response) => void) {
    this.#onInterim = onInterim;
  }

  get isComplete(): boolean {
    return this.#state === 'done';
  }

  /** Whether only the end of the connection ends this body. */
  get endsAtClose(): boolean {
    return this.#state === 'unsized';
  }

  /** With `trustsHead`, a response to HEAD leaves the connection reusable. */
  expect(method: string, trustsHead = false): void {
    this.#trustsHead = trustsHead;
    this.#state = 'headers';
    this.#method = method;
    this.#interimCount = 0;
    this.response = this.trailers = undefined;
  }

  /**
   * Takes the next bytes, which it may overwrite, and returns the body bytes among them: a copy,
   * unless `mayKeep`. Throws if they are malformed.
   */
  read(bytes: Buffer, mayKeep = false): Buffer | undefined {
    let bodyStart = 0;
    let bodyEnd = 0;
    let at = 0;
    while (at < bytes.length && this.#state !== 'done') {
      if (this.#state !== 'sized' && this.#state !== 'unsized' && this.#state !== 'chunk') {
        at = this.#readText(bytes, at);
        continue;
      }
      const size = Math.min(this.#remaining, bytes.length - at);
      // Chunks are moved together, so that one read makes one write however it was framed.
      if (bodyEnd === 0) bodyStart = bodyEnd = at;
      else bytes.copyWithin(bodyEnd, at, at + size);
      bodyEnd += size;
      at += size;
      this.#remaining -= size;
      if (this.#remaining > 0) continue;
      this.#mayHaveTakenCr &&= bytes[bodyEnd - 1] === CR;
      this.#state = this.#state === 'sized' ? 'done' : 'chunk-end';
    }
    if (at < bytes.length) this.isInDoubt = true;
    if (bodyEnd === 0) return undefined;
    if (mayKeep) return bytes.subarray(bodyStart, bodyEnd);
    const body = Buffer.allocUnsafe(bodyEnd - bodyStart);
    bytes.copy(body, 0, bodyStart, bodyEnd);
    return body;
  }

  /** Reads headers, trailers or a line of the chunked coding. Returns the position after it. */
  #readText(bytes: Buffer, start: number): number {
    const state = this.#state;
    const until = state === 'headers' || state === 'trailers' ? 'blank line' : 'line end';
    const next = this.#lines.read(bytes, start, until);
    const { text } = this.#lines;
    if (text === undefined) this.#checkIncomplete();
    else if (state === 'headers') this.#onHeaders(text);
    else if (state === 'size') this.#onChunkSize(text);
    else if (state === 'chunk-end') this.#onChunkEnd(text);
    else this.#onTrailers(text);
    return next;
  }

  /** Another protocol's greeting is refused now, not when a timeout passes. */
  #checkIncomplete(): void {
    if (this.#state !== 'headers') return;
    const start = this.#lines.peek(5).replace(/^\r+/, '');
    if (!'HTTP/'.startsWith(start)) throw malformed('something other than HTTP/1');
  }

  /** RFC 9112 section 6.3. */
  #onHeaders(text: string): void {
    if (text === '\r\n' || text === '\n') {
      this.isInDoubt = true;
      this.#countInterim();
      return;
    }
    const response = parseResponse(text);
    const { status, length } = response;
    const isHead = this.#method === 'HEAD';
    // Careless servers answer HEAD with a body, or send one where the status allows none.
    const isFalselyFramed = (status < 200 || status === 204) && (response.isChunked || !!length);
    if ((isHead && !this.#trustsHead) || isFalselyFramed) this.isInDoubt = true;
    if (status < 200 && status !== 101) {
      this.#countInterim();
      if (response.keepAlive === 0) this.isInDoubt = true;
      this.#onInterim(response);
      return;
    }
    this.response = response;
    // After a 101, all that follows belongs to the new protocol.
    this.#remaining = (status === 101 ? undefined : length) ?? Number.POSITIVE_INFINITY;
    if (status === 101) this.#state = 'unsized';
    else if (isHead || status === 204 || status === 304) this.#state = 'done';
    else if (response.isChunked) this.#state = 'size';
    else if (length === undefined) this.#state = 'unsized';
    else this.#state = length === 0 ? 'done' : 'sized';
  }

  #countInterim(): void {
    if (++this.#interimCount <= MAX_INTERIM_RESPONSES) return;
    throw malformed('too many 1xx responses or blank lines');
  }

  #onChunkSize(line: string): void {
    if (!PLAIN_CHUNK_SIZE.test(line)) {
      if (!LOOSE_CHUNK_SIZE.test(line)) throw malformed('an invalid chunk size');
      this.isInDoubt = true;
    }
    this.#mayHaveTakenCr = line.endsWith('\r\n');
    this.#remaining = Number.parseInt(line, 16);
    this.#state = this.#remaining === 0 ? 'trailers' : 'chunk';
  }

  #onChunkEnd(line: string): void {
    if (line !== '\r\n') {
      if (line !== '\n' || this.#mayHaveTakenCr) {
        throw malformed('a chunk that does not match its size');
      }
      this.isInDoubt = true;
    }
    this.#state = 'size';
  }

  #onTrailers(text: string): void {
    if (text !== '\r\n') this.trailers = parseTrailers(text, this.response as Http1Response);
    this.#state = 'done';
  }
}
