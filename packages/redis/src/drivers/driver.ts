export type Argument = string | number | Buffer;

/** Sends commands through one kind of client. Deadlines and limits are the caller's job. */
export interface Driver {
  /** Where a command for this key would go. Throws if there is no point in sending one now. */
  routeTo(key: string): Route;
  /** Closes the connections that the driver has opened. */
  close(): void;
}

/** The connection to one server. */
export interface Route {
  /**
   * Commands that are past their deadline and still unanswered. Redis answers in order, so a
   * command sent behind one of them would only wait too.
   */
  overdue: number;
  /** Strings in the reply are buffers. */
  send(name: string, args: Argument[], key: string): SentCommand;
}

export interface SentCommand {
  readonly reply: Promise<unknown>;
  /** Makes sure that the command is not written to a socket from now on. */
  cancel(): void;
}

/** Sends a command once `ready` resolves, unless it has been cancelled by then. */
export function sendWhenReady<Value>(
  ready: Promise<Value>,
  send: (value: Value) => SentCommand,
): SentCommand {
  let sent: SentCommand | undefined;
  let isCancelled = false;
  return {
    reply: ready.then((value) => {
      if (!isCancelled) sent = send(value);
      return sent?.reply;
    }),
    cancel() {
      isCancelled = true;
      sent?.cancel();
    },
  };
}
