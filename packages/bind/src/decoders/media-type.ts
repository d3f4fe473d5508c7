import { parse } from 'content-type';

export interface MediaType {
  /** In lower case and without parameters, such as `'text/plain'`. */
  type: string;
  /** By lower-case name. */
  parameters: Record<string, string | undefined>;
}

/** RFC 9110 section 8.3.1. */
const TYPE = /^[\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+$/;

/** Node's `MIMEType` takes quadratic time over a run of spaces. */
export function parseMediaType(header = ''): MediaType | undefined {
  const parsed = parse(header);
  return TYPE.test(parsed.type) ? parsed : undefined;
}
