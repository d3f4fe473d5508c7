import type { IncomingHttpHeaders } from 'node:http';

/** Middleware changes `headers`, while `rawHeaders` stay as the client sent them. */
export interface RequestHeaders {
  readonly headers: IncomingHttpHeaders;
  readonly rawHeaders?: readonly string[] | undefined;
}

/** A header, named in lower case, as the client sent it. Its lines are joined as Node joins them. */
export function sentHeader({ rawHeaders = [] }: RequestHeaders, name: string): string | undefined {
  let value: string | undefined;
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const sentName = rawHeaders[index] as string;
    if (sentName.length !== name.length || sentName.toLowerCase() !== name) continue;
    const line = rawHeaders[index + 1];
    value = value === undefined ? line : `${value}${name === 'cookie' ? ';' : ','} ${line}`;
  }
  return value;
}

/** The header as it is now, followed by the header as it was sent if middleware has changed it. */
export function headerVersions(request: RequestHeaders, name: string) {
  const [current, sent] = [request.headers[name], sentHeader(request, name)];
  return current === sent ? [current] : [current, sent];
}
