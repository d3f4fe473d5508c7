/** A bare media type, with no wildcard and no parameters (RFC 6838 section 4.2). */
export const isMediaType = (text: string): boolean =>
  /^[a-z\d][\w!#$&^.+-]*\/[a-z\d][\w!#$&^.+-]*$/i.test(text);
