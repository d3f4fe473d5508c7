import { malformed } from '../../errors.ts';
import { type Fields, TOKEN } from '../../http.ts';
import { parseHead, parseTrailers, type ResponseHead } from './response-head.ts';

/** For a head, for the trailers, and for the line before a chunk. */
export const MAX_HEAD_SIZE = 64 * 1024;
const MAX_INTERIM_RESPONSES = 32;

const LINE_END = Buffer.from('\r\n');
const HEAD_END = Buffer.from('\r\n\r\n');

// RFC 9112 section 7.1.1, and RFC 9110 section 5.6.4.
const SPACE = '[ \\t]*';
const QUOTED = String.raw`"(?:[\t !#-[\]-~\x80-\xff]|\\[\t -~\x80-\xff])*"`;
const EXTENSION = `${SPACE};${SPACE}${TOKEN}(?:${SPACE}=${SPACE}(?:${TOKEN}|${QUOTED}))?`;
const CHUNK_SIZE = new RegExp(`^0*([0-9a-fA-F]{1,12})(?:${EXTENSION})*$`);

type State = 'head' | 'sized' | 'unsized' | 'size' | 'chunk' | 'chunk-end' | 'trailers' | 'done';

/** Reads the HTTP/1.1 responses of one connection (RFC 9112), one at a time. */
export class ResponseParser {
  head: ResponseHead | undefined;
  trailers: Fields | undefined;
  /** Whether stray bytes have come, or may yet, which would pass for the next response. */
  isInDoubt = false;
  readonly #onInterim: (head: ResponseHead) => void;
  #state: State = 'done';
  #method = '';
  #interimCount = 0;
  /** Bytes left of the body, or of the chunk. */
  #remaining = 0;
  /** The start of a head or a line whose end has not come yet. */
  #partial: Buffer | undefined;
  #trailerText = '';

  constructor(onInterim: (head: ResponseHead) => void) {
    this.#onInterim = onInterim;
  }

  get isComplete(): boolean {
    return this.#state === 'done';
  }

  /** Whether only the end of the connection ends this body. */
  get endsAtClose(): boolean {
    return this.#state === 'unsized';
  }

  expect(method: string): void {
    this.#state = 'head';
    this.#method = method;
    this.#interimCount = 0;
    this.head = this.trailers = undefined;
  }

  /**
   * Takes the next bytes, which it may overwrite, and gives the body bytes among them: a copy,
   * unless `mayKeep`. Throws if they are malformed.
   */
  read(received: Buffer, mayKeep = false): Buffer | undefined {
    const bytes = this.#partial ? Buffer.concat([this.#partial, received]) : received;
    this.#partial = undefined;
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
      if (this.#remaining === 0) this.#state = this.#state === 'sized' ? 'done' : 'chunk-end';
    }
    if (at < bytes.length) this.isInDoubt = true;
    if (bodyEnd === 0) return undefined;
    if (mayKeep) return bytes.subarray(bodyStart, bodyEnd);
    const body = Buffer.allocUnsafe(bodyEnd - bodyStart);
    bytes.copy(body, 0, bodyStart, bodyEnd);
    return body;
  }

  /** Reads a head or a line, and gives the position after it. */
  #readText(bytes: Buffer, start: number): number {
    const terminator = this.#state === 'head' ? HEAD_END : LINE_END;
    const end = bytes.indexOf(terminator, start);
    const next = end === -1 ? bytes.length : end + terminator.length;
    if (next - start + this.#trailerText.length > MAX_HEAD_SIZE) {
      throw malformed(`a head or a line of over ${MAX_HEAD_SIZE} bytes`);
    }
    if (end === -1) {
      this.#keep(bytes.subarray(start));
      return next;
    }
    const text = bytes.toString('latin1', start, end);
    if (this.#state === 'head') this.#onHead(parseHead(text));
    else this.#onLine(text);
    return next;
  }

  /** What can never become valid is refused now, not when a timeout passes. */
  #keep(partial: Buffer): void {
    const text = partial.toString('latin1');
    const isHttp = this.#state !== 'head' || 'HTTP/1.'.startsWith(text.slice(0, 7));
    if (!isHttp || /(?<!\r)\n/.test(text)) throw malformed('something other than HTTP/1.1');
    this.#partial = Buffer.from(partial);
  }

  /** RFC 9112 section 6.3. */
  #onHead(head: ResponseHead): void {
    const { status, length } = head;
    const isHead = this.#method === 'HEAD';
    // Careless servers answer HEAD with a body, or send one that they had no right to announce.
    const isFalselyFramed = (status < 200 || status === 204) && (head.isChunked || !!length);
    if (isHead || isFalselyFramed) this.isInDoubt = true;
    if (status < 200 && status !== 101) {
      if (++this.#interimCount > MAX_INTERIM_RESPONSES) throw malformed('too many 1xx responses');
      if (head.keepAlive === 0) this.isInDoubt = true;
      this.#onInterim(head);
      return;
    }
    this.head = head;
    // After a 101, all that follows belongs to the new protocol.
    this.#remaining = (status === 101 ? undefined : length) ?? Number.POSITIVE_INFINITY;
    if (status === 101) this.#state = 'unsized';
    else if (isHead || status === 204 || status === 304) this.#state = 'done';
    else if (head.isChunked) this.#state = 'size';
    else if (length === undefined) this.#state = 'unsized';
    else this.#state = length === 0 ? 'done' : 'sized';
  }

  /** RFC 9112 section 7.1. */
  #onLine(line: string): void {
    if (this.#state === 'size') {
      const digits = CHUNK_SIZE.exec(line)?.[1];
      if (digits === undefined) throw malformed('an invalid chunk size');
      this.#remaining = Number.parseInt(digits, 16);
      this.#state = this.#remaining === 0 ? 'trailers' : 'chunk';
    } else if (this.#state === 'chunk-end') {
      if (line !== '') throw malformed('a chunk longer than its size');
      this.#state = 'size';
    } else if (line !== '') {
      this.#trailerText += `\r\n${line}`;
    } else {
      if (this.#trailerText)
        this.trailers = parseTrailers(this.#trailerText, this.head as ResponseHead);
      this.#trailerText = '';
      this.#state = 'done';
    }
  }
}
