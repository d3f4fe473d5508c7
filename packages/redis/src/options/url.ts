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

/** Returns the endpoint, or else a description of what the text has to be. */
export function parseUrl(text: unknown, defaultPort = 6379): Endpoint | string {
  const accepts = `a URL such as 'redis://localhost:${defaultPort}'`;
  if (typeof text !== 'string') return accepts;
  if (/^\/[^/]/.test(text)) return parseUrl(`redis://localhost?path=${encodeURIComponent(text)}`);
  if (!URL.canParse(text)) return accepts;
  const url = new URL(text);
  const isTlsProtocol = TLS_PROTOCOLS.includes(url.protocol);
  if (!url.hostname || !(isTlsProtocol || PLAIN_PROTOCOLS.includes(url.protocol))) return accepts;

  const query = new Map([...url.searchParams].map(([name, value]) => [name.toLowerCase(), value]));
  const login = loginOf(url, query);
  if (!login) return 'a URL whose user name and password are percent-encoded';
  const db = url.pathname.slice(1) || query.get('db') || '0';
  const port = url.port || query.get('port') || `${defaultPort}`;
  if (!/^\d+$/.test(db + port)) return 'a URL whose port and database are numbers';
  const tls = query.get('tls') || query.get('ssl');
  const isTls = tls ? parseBoolean(tls) : isTlsProtocol;
  if (isTls === undefined) return 'a URL whose "tls" parameter is true or false';
  if (isTlsProtocol && !isTls) return `a URL that does not combine ${url.protocol} with tls=false`;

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
