/** Escapes every byte of the text's UTF-8. Unlike `encodeURIComponent`, it takes a lone surrogate. */
export const percentEncode = (text: string): string =>
  Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
