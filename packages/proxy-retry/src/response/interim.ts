import { ServerResponse } from 'node:http';
import { Http2ServerResponse } from 'node:http2';
import { type HttpRequest, type HttpResponse, isHttp2Response } from '@servehttp/core';
import { type RawHeaders, toHeaders } from '../http.ts';
import { headerLines } from '../transport/http1/serialize.ts';
import type { UpstreamResponse } from '../transport/transport.ts';

/** What `writeEarlyHints` itself writes with. */
type RawWriter = { _writeRaw(text: string, encoding: BufferEncoding): void };

/** Passes on the 1xx responses that Node can send (RFC 9110 section 15.2). It has sent 100 itself. */
export function sendInterim(req: HttpRequest, res: HttpResponse, response: UpstreamResponse): void {
  if (req.httpVersion === '1.0' || res.headersSent) return;
  try {
    if (response.status === 102 && 'writeProcessing' in res) res.writeProcessing();
    if (response.status === 103) sendEarlyHints(res, response.headers);
  } catch {
    // A hint that Node will not send is only a hint.
  }
}

/** Node's `writeEarlyHints` refuses valid links, such as any with a space in a quoted parameter. */
function sendEarlyHints(res: HttpResponse, headers: RawHeaders): void {
  const { prototype } = isHttp2Response(res) ? Http2ServerResponse : ServerResponse;
  if (res.writeEarlyHints !== prototype.writeEarlyHints) {
    // Other middleware has replaced the method, perhaps to mute this response.
    const { link = '', ...others } = toHeaders(headers) as Record<string, string>;
    res.writeEarlyHints({ ...others, link: link.split(/,\s*(?=<)/) });
  } else if (isHttp2Response(res)) {
    res.stream.additionalHeaders({ ...toHeaders(headers), ':status': 103 });
  } else {
    const text = `HTTP/1.1 103 Early Hints\r\n${headerLines(headers)}\r\n`;
    (res as HttpResponse & RawWriter)._writeRaw(text, 'latin1');
  }
}
