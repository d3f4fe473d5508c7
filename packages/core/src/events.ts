import { channel } from 'node:diagnostics_channel';

export interface EventChannel<Message> {
  /** Check this first on a hot path, to spare building the message. */
  readonly hasSubscribers: boolean;
  publish(message: Message): void;
}

/** The diagnostics channel `servehttp:<package>:<event>`. */
export function eventChannel<Message>(packageName: string, event: string): EventChannel<Message> {
  return channel(`servehttp:${packageName}:${event}`);
}
