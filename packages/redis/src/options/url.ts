import { refuseSecret } from '../errors.ts';

/** Where a server is, and how to log in to it. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
  /** Of a Unix socket, in place of the host and port. */
  readonly path?: string | undefined;
  readonly family: number;
  readonly isTls: boolean;
  readonly username: string;
  readonly password: string;
  readonly db: number;
  readonly keyPrefix: string;
  readonly connectionName?: string | undefined;
}

const PLAIN_PROTOCOLS = ['redis:', 'valkey:'];
const TLS_PROTOCOLS = ['rediss:', 'valkeys:'];

export function readUrls(
  name: string,
  urls: unknown,
  defaultPort?: number,
): [Endpoint, ...Endpoint[]] {
  const [first, ...others] = Array.isArray(urls)
    ? Array.from(urls, (url, at) => readUrl(`${name}[${at}]`, url, defaultPort))
    : [];
  const isValid = first && [first, ...others].every(({ path }) => path === undefined);
  return isValid ? [first, ...others] : refuseSecret(name, 'a list of one or more redis:// URLs');
}

export function readUrl(name: string, text: unknown, defaultPort = 6379): Endpoint {
  const accepts = `a URL such as 'redis://localhost:${defaultPort}'`;
  if (typeof text === 'string' && /^\/[^/]/.test(text)) {
    return readUrl(name, `redis://localhost?path=${encodeURIComponent(text)}`);
  }
  if (typeof text !== 'string' || !URL.canParse(text)) refuseSecret(name, accepts);
  const url = new URL(text);
  const isTlsProtocol = TLS_PROTOCOLS.includes(url.protocol);
  const isRedisProtocol = isTlsProtocol || PLAIN_PROTOCOLS.includes(url.protocol);
  if (!url.hostname || !isRedisProtocol) refuseSecret(name, accepts);

  const query = new Map([...url.searchParams].map(([key, value]) => [key.toLowerCase(), value]));
  const login = loginOf(url, query);
  if (!login) refuseSecret(name, 'a URL whose user name and password are percent-encoded');
  const db = url.pathname.slice(1) || query.get('db') || '0';
  const port = url.port || query.get('port') || `${defaultPort}`;
  if (!/^\d+$/.test(db + port)) refuseSecret(name, 'a URL whose port and database are numbers');
  const tls = query.get('tls') || query.get('ssl');
  const isTls = tls ? parseBoolean(tls) : isTlsProtocol;
  if (isTls === undefined) refuseSecret(name, 'a URL whose "tls" parameter is true or false');
  if (isTlsProtocol && !isTls)
    refuseSecret(name, `a URL that does not combine ${url.protocol} with tls=false`);

  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(port),
    path: query.get('path'),
    family: Number(/[46]$/.exec(query.get('family') ?? '') ?? 0),
    isTls,
    ...login,
    db: Number(db),
    keyPrefix: query.get('keyprefix') ?? '',
    connectionName: query.get('connectionname'),
  };
}

function loginOf({ username, password }: URL, query: Map<string, string>) {
  try {
    return {
      username: decodeURIComponent(username) || query.get('username') || '',
      password: decodeURIComponent(password) || query.get('password') || '',
    };
  } catch {
    return undefined;
  }
}

function parseBoolean(text: string): boolean | undefined {
  if (/^(true|1|yes|on)$/i.test(text)) return true;
  return /^(false|0|no|off)$/i.test(text) ? false : undefined;
}
