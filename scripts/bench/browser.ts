import { execFileSync } from 'node:child_process';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { Sample } from './suite.ts';

/** What Chrome sends with a `fetch` from a page of the same site, to a visitor with no cookies. */
export const BROWSER_HEADERS = {
  Connection: 'keep-alive',
  'sec-ch-ua-platform': '"Windows"',
  'User-Agent':
    'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) ' +
    'Chrome/140.0.0.0 Safari/537.36',
  'sec-ch-ua': '"Chromium";v="140", "Not=A?Brand";v="24", "Google Chrome";v="140"',
  'sec-ch-ua-mobile': '?0',
  Accept: '*/*',
  'Sec-Fetch-Site': 'same-origin',
  'Sec-Fetch-Mode': 'cors',
  'Sec-Fetch-Dest': 'empty',
  Referer: 'https://shop.test/products',
  'Accept-Encoding': 'gzip, deflate, br, zstd',
  'Accept-Language': 'en-GB,en;q=0.9',
};

const DECODERS: Record<string, (body: Buffer) => Buffer> = {
  identity: (body) => body,
  gzip: gunzipSync,
  br: brotliDecompressSync,
  // The servers may run on a newer Node than this process, and Node 20 has no zstd.
  zstd: (input) => execFileSync('zstd', ['--decompress', '--stdout'], { input }),
};

/** A response's body as the browser would read it. */
export function decoded({ headers, body }: Sample): string {
  const coding = headers['content-encoding'] ?? 'identity';
  const decode = DECODERS[coding];
  if (!decode) throw new Error(`The browser did not offer the coding ${coding}`);
  return decode(body).toString();
}
