import { connect, isIP, type OnReadOpts, type Socket, type TcpNetConnectOpts } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type { Address } from '../options/targets.ts';

const TCP_KEEP_ALIVE_DELAY = 60_000;

/** Opens sockets to one address. They keep no process alive: a waiting client's socket does. */
export class Dialer {
  readonly #address: Address;
  #tlsSession: Buffer | undefined;

  constructor(address: Address) {
    this.#address = address;
  }

  /** A socket with `onread` cannot be piped. */
  dial(onConnect: () => void, onread?: OnReadOpts): Socket {
    const { hostname: host, port, socketPath: path } = this.#address;
    const socket = this.#open({ host, port, path, onread }, onConnect);
    return socket.setNoDelay(true).setKeepAlive(true, TCP_KEEP_ALIVE_DELAY).unref();
  }

  #open(options: TcpNetConnectOpts & { path: string | undefined }, onConnect: () => void): Socket {
    const { tls, hostname } = this.#address;
    if (!tls) return connect(options, onConnect);
    const secure = {
      ...options,
      secureContext: tls.context(),
      // RFC 6066 section 3: an address is no server name.
      servername: tls.servername ?? (isIP(hostname) ? undefined : hostname),
      rejectUnauthorized: tls.isVerified,
      ALPNProtocols: ['http/1.1'],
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
