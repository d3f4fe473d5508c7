// Old servers and devices break the syntax of RFC 9112 in ways that Node's client or nginx accepts.
// These functions rewrite such text in the strict syntax, or throw if its meaning is unclear.
import { malformed } from '../../errors.ts';
import { isToken } from '../../http.ts';

/** IIS may add a substatus, as in `404.1`. */
const STATUS_LINE = /^HTTP\/(\d{1,3}\.\d{1,3}) +([1-9]\d\d)(?:\.\d+)?(?:[ \t]([^\r]*))?$/;
const CONTROL_CHARACTERS = /[^\t -~\x80-\xff]/g;
const FRAMING_HEADER = /^(?:content-length|transfer-encoding)$/i;

/** Takes a status line and headers, up to and including the blank line. */
export function repairResponse(text: string): string {
  const [statusLine = '', ...lines] = splitLines(text.replace(/^\r+/, ''));
  const [, version, status, reason = ''] = STATUS_LINE.exec(statusLine) ?? [];
  if (!status) throw malformed('an invalid status line');
  const minor = Number(version) > 1 ? 1 : 0;
  // Some CGI gateways send the status line twice.
  const headers = repairHeaders(lines.filter((line) => line !== statusLine));
  return `HTTP/1.${minor} ${status} ${reason.replace(CONTROL_CHARACTERS, ' ')}\r\n${headers}`;
}

export function repairTrailers(text: string): string {
  const lines = splitLines(text);
  // More likely the rest of a body whose chunk size was wrong, which must not pass for complete.
  if (lines.some((line) => !/^[ \t]|:/.test(line))) throw malformed('a trailer with no colon');
  return repairHeaders(lines);
}

/** RFC 9112 section 2.2 allows a bare LF as a line ending. Leaves out the final, blank line. */
function splitLines(text: string): string[] {
  const lines = text.split('\n').slice(0, -1);
  if ((lines.pop() as string).length > 1) throw malformed('a stray carriage return');
  return lines.map((line) => {
    let end = line.length;
    while (line[end - 1] === '\r') end--;
    return line.slice(0, end);
  });
}

function repairHeaders(lines: string[]): string {
  return `${unfold(lines).map(repairHeader).join('')}\r\n`;
}

/** RFC 9112 section 5.2. */
function unfold(lines: string[]): string[] {
  const unfolded: string[] = [];
  for (const line of lines) {
    const indent = line.search(/[^ \t]|$/);
    if (indent === 0) unfolded.push(line);
    else if (unfolded.length === 0) throw malformed('a space before the first header');
    else unfolded[unfolded.length - 1] += ` ${line.slice(indent)}`;
  }
  return unfolded;
}

/** Returns the line with its ending, or nothing for a line that cannot be forwarded. */
function repairHeader(line: string): string {
  // Other parsers end the line at either, and would see a header that this one does not.
  if (line.includes('\r') || line.includes('\0')) throw malformed('a CR or NUL inside a header');
  const colon = line.indexOf(':');
  const written = colon === -1 ? line : line.slice(0, colon);
  // RFC 9112 section 5.1: a proxy removes whitespace before the colon.
  const name = written.trimEnd();
  if (!/^[!-~\x80-\xff]+$/.test(name)) throw malformed('an invalid header name');
  const value = line.slice(colon + 1).replace(CONTROL_CHARACTERS, ' ');
  const repaired = `${name}:${value}`;
  if (FRAMING_HEADER.test(name) && repaired !== line) throw malformed(`a malformed ${name} header`);
  return colon !== -1 && isToken(name) ? `${repaired}\r\n` : '';
}
