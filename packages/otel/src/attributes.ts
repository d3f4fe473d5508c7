// Attributes by OpenTelemetry's HTTP semantic conventions.
import type { Attributes } from '@opentelemetry/api';

/** What the conventions put in place of a value that is not known in advance. */
export const OTHER = '_OTHER';

const KNOWN_METHODS = new Set(
  'CONNECT DELETE GET HEAD OPTIONS PATCH POST PUT QUERY TRACE'.split(' '),
);

/** The query parameters that sign a URL at AWS, Azure and Google Cloud. */
const SIGNATURE =
  /([?&](?:AWSAccessKeyId|Signature|sig|X-Amz-(?:Credential|Security-Token|Signature)|X-Goog-Signature)=)[^&]*/gi;

export const knownMethod = (method: string): string => (KNOWN_METHODS.has(method) ? method : OTHER);

export const redactUrl = (url: string): string => url.replace(SIGNATURE, '$1REDACTED');

export function serverAttributes(url: string): Attributes {
  const { protocol, hostname, port, pathname } = new URL(url);
  if (protocol === 'unix:') return { 'server.address': pathname };
  const defaultPort = protocol === 'https:' || protocol === 'wss:' ? 443 : 80;
  return {
    'server.address': hostname.replace(/^\[|\]$/g, ''),
    'server.port': port ? Number(port) : defaultPort,
  };
}

/** An error's code, or else its name. Never its message, which may hold a client's data. */
export function errorType(error: unknown): string {
  const { code, name } = Object(error) as { code?: unknown; name?: unknown };
  if (typeof code === 'string') return code;
  return typeof name === 'string' ? name : OTHER;
}

/** `error.type` for an operation that failed, or whose status was at least `firstFailure`. */
export function failureType(
  { status, error }: { status?: number; error?: unknown },
  firstFailure: number,
): string | undefined {
  if (error !== undefined) return errorType(error);
  return status !== undefined && status >= firstFailure ? String(status) : undefined;
}
