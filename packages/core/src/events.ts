import { type Channel, channel } from 'node:diagnostics_channel';

export interface EventChannel<Message> {
  /** Check this first on a hot path, to spare building the message. */
  readonly hasSubscribers: boolean;
  publish(message: Message): void;
}

/** Node 20 loses the subscribers of a channel whose namesake has just been garbage-collected. */
const everUsed = /* @__PURE__ */ new Set<Channel>();

/** The diagnostics channel `servehttp:<package>:<event>`. */
export function eventChannel<Message>(packageName: string, event: string): EventChannel<Message> {
  const named = channel(`servehttp:${packageName}:${event}`);
  everUsed.add(named);
  return named;
}
