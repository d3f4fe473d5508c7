import type { HttpRequest, HttpResponse } from '@servehttp/core';
import { toHeaders } from '../http.ts';
import type { ResponseHead } from '../transport/transport.ts';

/** Passes on the 1xx responses that Node can send (RFC 9110 section 15.2). It has sent 100 itself. */
export function sendInterim(
  req: HttpRequest,
  res: HttpResponse,
  { status, headers }: ResponseHead,
) {
  if (req.httpVersion === '1.0' || res.headersSent) return;
  try {
    if (status === 102 && 'writeProcessing' in res) res.writeProcessing();
    if (status !== 103) return;
    const { link = '', ...others } = toHeaders(headers) as Record<string, string>;
    // Node checks each link by itself.
    res.writeEarlyHints({ ...others, link: link.split(/,\s*(?=<)/) });
  } catch {
    // A hint that Node will not send is only a hint.
  }
}
