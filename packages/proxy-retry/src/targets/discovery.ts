import dns from 'node:dns';
import { isIPv6, type LookupFunction } from 'node:net';
import { promisify } from 'node:util';
import { codedError, NEVER, now, Timer, toError, withJitter, withTimeout } from '@servehttp/core';
import { timedOut } from '../errors.ts';
import { events } from '../events.ts';
import type { ConnectionSettings } from '../options/connections.ts';
import { lookUpAll } from '../options/dns.ts';
import type { TargetSpec } from '../options/targets.ts';

/** The wait after a failure, if that is shorter than the interval. */
const RETRY_INTERVAL = 1000;

/** Even without `connectTimeout`, one lost lookup must not be the last. */
const LONGEST_LOOKUP = 30_000;

interface Found {
  host: string;
  port: number;
  weight: number;
  priority: number;
}

/** Turns one listed target into a target for each of its DNS records, again and again. */
export class Discovery {
  /** The first lookup has not ended. */
  isPending = true;
  readonly #spec: TargetSpec;
  readonly #connections: ConnectionSettings;
  readonly #onAnswer: () => void;
  readonly #timer = new Timer(() => this.#refresh()).start(0);
  /** The latest good answer. */
  #found: Found[] = [];
  #startedAt = 0;
  #isStopped = false;

  constructor(spec: TargetSpec, connections: ConnectionSettings, onAnswer: () => void) {
    this.#spec = spec;
    this.#connections = connections;
    this.#onAnswer = onAnswer;
  }

  expand(spec: TargetSpec): TargetSpec[] {
    return this.#found.map(({ host, port, weight, priority }) => ({
      ...spec,
      name: `${spec.name}@${isIPv6(host) ? `[${host}]` : host}:${port}`,
      weight: spec.weight * weight,
      priority,
      address: { ...spec.address, ip: host, port },
    }));
  }

  /** Brings the next lookup forward, because a target that has failed may have moved. */
  hurry(): void {
    const { deadline } = this.#timer;
    if (deadline === NEVER) return;
    this.#timer.setDeadline(Math.min(deadline, this.#startedAt + RETRY_INTERVAL));
  }

  stop(): void {
    this.#isStopped = true;
    this.#timer.stop();
  }

  async #refresh(): Promise<void> {
    const { interval } = this.#spec.dns as { interval: number };
    const timeout = Math.min(this.#connections.connectTimeout, LONGEST_LOOKUP);
    this.#startedAt = now();
    const answer = await withTimeout(this.#lookUp().catch(toError), timeout, () =>
      timedOut('connectTimeout'),
    );
    if (this.#isStopped) return;
    const isGood = Array.isArray(answer);
    const wait = isGood ? interval : Math.min(interval, RETRY_INTERVAL);
    this.#timer.start(withJitter(wait, wait * 0.9));
    this.isPending = false;
    if (isGood) this.#found = answer;
    this.#onAnswer();
    const { name, url } = this.#spec;
    if (!isGood) events.dnsError.publish({ target: { name, url }, error: answer });
  }

  async #lookUp(): Promise<Found[]> {
    const { hostname, port } = this.#spec.address;
    const srv = this.#spec.dns?.srv;
    if (!srv) {
      const lookup = this.#connections.lookup ?? (dns.lookup as LookupFunction);
      const addresses = await lookUpAll(lookup, hostname);
      return addresses.map(({ address }) => ({ host: address, port, weight: 1, priority: 0 }));
    }
    // RFC 2782: the host "." means that there is no such service.
    const records = (await promisify(dns.resolveSrv)(srv)).filter(({ name }) => /[^.]/.test(name));
    if (records.length === 0) throw codedError('ENODATA', `No SRV record was found for ${srv}`);
    // Priorities rank the records of one name only, so the best is level with other targets.
    const best = Math.min(...records.map(({ priority }) => priority));
    return records.map(({ name, port, weight, priority }) => ({
      host: name.toLowerCase(),
      port,
      weight: Math.max(weight, 1),
      priority: priority - best,
    }));
  }
}
