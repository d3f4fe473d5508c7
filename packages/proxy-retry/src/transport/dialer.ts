import { connect, isIP, type OnReadOpts, type Socket, type TcpNetConnectOpts } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';
import { NEVER, now, withJitter } from '@servehttp/core';
import type { ConnectionSettings } from '../options/connections.ts';
import type { Address } from '../options/targets.ts';
import type { Tls } from '../options/tls.ts';

const TCP_KEEP_ALIVE_DELAY = 60_000;

interface DialOptions {
  /** A socket with this cannot be piped. */
  onread?: OnReadOpts | undefined;
  /** What to offer in ALPN. Default: HTTP/1.1. */
  protocols?: string[];
  /** Connects here instead of looking the name up. */
  ip?: string | undefined;
}

/** Opens sockets to one address. They keep no process alive: a waiting client's socket does. */
export class Dialer {
  readonly settings: ConnectionSettings;
  readonly #address: Address;
  #tlsSession: Buffer | undefined;

  constructor(address: Address, settings: ConnectionSettings) {
    this.#address = address;
    this.settings = settings;
  }

  dial(onConnect: () => void, { onread, protocols, ip }: DialOptions = {}): Socket {
    const { hostname, port, socketPath: path, tls } = this.#address;
    const host = ip ?? this.#address.ip ?? hostname;
    const options = { host, port, path, onread, lookup: this.settings.lookup };
    const socket = tls
      ? this.#connectTls({ ...options, ALPNProtocols: protocols ?? ['http/1.1'] }, tls, onConnect)
      : connect(options as TcpNetConnectOpts, onConnect);
    return socket.setNoDelay(true).setKeepAlive(true, TCP_KEEP_ALIVE_DELAY).unref();
  }

  #connectTls(options: ConnectionOptions, tls: Tls, onConnect: () => void): Socket {
    const secure = {
      ...options,
      ...tls.connectOptions,
      secureContext: tls.context(),
      servername: serverName(this.#address.hostname, tls),
      rejectUnauthorized: tls.isVerified,
      session: this.#tlsSession,
    };
    let isTrusted = false;
    const socket = connectTls(secure, () => {
      isTrusted = true;
      onConnect();
    });
    // Node does not check the name again on a resumed session, so only a verified one is kept.
    socket.on('session', (session) => {
      if (isTrusted) this.#tlsSession = session;
    });
    return socket.on('error', () => {
      this.#tlsSession = undefined;
    });
  }
}

/** When a connection opened now is too old for more requests. Jitter spreads the reconnects. */
export function connectionExpiry({ maxConnectionAge: age }: ConnectionSettings): number {
  return age === NEVER ? NEVER : now() + withJitter(age, age * 0.8);
}

/** RFC 6066 section 3: a server name has no final dot, and is not an address. */
export function serverName(hostname: string, { servername }: Tls): string | undefined {
  const name = (servername ?? hostname).replace(/\.$/, '');
  return isIP(name) && !servername ? undefined : name;
}

/**
 * Of a name's several addresses, Node gives all but the last only a fraction of a second. If that is
 * why a connection failed, this returns the address to dial again for the rest of `connectTimeout`.
 */
export function abandonedAddress(error: Error): string | undefined {
  const { errors } = error as { errors?: { code?: string; address?: string }[] };
  return errors?.find(({ code }) => code === 'ETIMEDOUT')?.address;
}
