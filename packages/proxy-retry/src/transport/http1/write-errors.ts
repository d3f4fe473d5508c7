import type { Socket } from 'node:net';

type Callback = (error?: NodeJS.ErrnoException | null) => void;

export const isClosedByPeer = ({ code }: NodeJS.ErrnoException): boolean =>
  code === 'ECONNRESET' || code === 'EPIPE';

/**
 * A target that refuses an upload answers and closes, so the next write fails. Node would destroy
 * the socket with that answer unread. This leaves the write pending instead, and the reading side
 * then finds the answer or the end of the connection.
 */
export function keepReadingAfterWriteErrors(socket: Socket): void {
  if (Object.hasOwn(socket, '_write')) return;
  const { _write, _writev } = socket;
  const unlessClosed =
    (done: Callback): Callback =>
    (error) => {
      if (!error || !isClosedByPeer(error)) done(error);
    };
  socket._write = (chunk, encoding, done) =>
    _write.call(socket, chunk, encoding, unlessClosed(done));
  socket._writev = (chunks, done) => _writev?.call(socket, chunks, unlessClosed(done));
}
