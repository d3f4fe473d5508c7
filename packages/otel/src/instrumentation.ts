import { channel } from 'node:diagnostics_channel';
import { diag, type MeterProvider, metrics, type TracerProvider, trace } from '@opentelemetry/api';
import { parseOptions } from '@servehttp/core';
import manifest from '../package.json' with { type: 'json' };
import { BoundedAttributes } from './cardinality.ts';
import { observeProxies } from './gauges.ts';
import type { Subscribers } from './messages.ts';
import { metricSubscribers } from './metrics.ts';
import { spanSubscribers } from './spans.ts';

export interface ServeHttpInstrumentationConfig {
  /** With `false`, nothing is recorded until it is registered or enabled. Default: `true`. */
  enabled?: boolean;
  /**
   * How many distinct hosts and ports appear in metrics. Further ones are reported together, with
   * the address `_OTHER`. Default: 100.
   */
  maxTargets?: number;
}

const readConfig = (config: ServeHttpInstrumentationConfig | undefined) =>
  parseOptions('otel', config, (read) => ({
    enabled: read.boolean('enabled') ?? true,
    maxTargets: read.integer('maxTargets') ?? 100,
  }));

/**
 * Records spans and metrics from the diagnostics channels of the ServeHTTP packages. It patches
 * nothing, so it does not matter whether those are loaded before or after it.
 *
 * @example
 * registerInstrumentations({ instrumentations: [new ServeHttpInstrumentation()] });
 */
export class ServeHttpInstrumentation {
  // It does not extend `InstrumentationBase`, whose constructor hooks into module loading.
  readonly instrumentationName: string = manifest.name;
  readonly instrumentationVersion: string = manifest.version;
  #config = readConfig({ enabled: false });
  #bounded = new BoundedAttributes(this.#config.maxTargets);
  #tracer = trace.getTracer(manifest.name, manifest.version);
  #meterProvider: MeterProvider | undefined;
  readonly #spans = spanSubscribers(() => this.#tracer);
  #cleanups: (() => void)[] = [];

  constructor(config?: ServeHttpInstrumentationConfig) {
    this.setConfig(config);
  }

  enable(): void {
    if (this.#config.enabled) return;
    this.#config.enabled = true;
    const meter = (this.#meterProvider ?? metrics).getMeter(manifest.name, manifest.version);
    this.#cleanups = [
      ...subscribeAll(this.#spans),
      ...subscribeAll(metricSubscribers(meter, this.#bounded)),
      observeProxies(meter, this.#bounded),
    ];
  }

  disable(): void {
    this.#config.enabled = false;
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
  }

  setTracerProvider(provider: TracerProvider): void {
    this.#tracer = provider.getTracer(manifest.name, manifest.version);
  }

  setMeterProvider(provider: MeterProvider): void {
    this.#meterProvider = provider;
    if (!this.#config.enabled) return;
    this.disable();
    this.enable();
  }

  getConfig(): ServeHttpInstrumentationConfig {
    return { ...this.#config };
  }

  setConfig(config?: ServeHttpInstrumentationConfig): void {
    const { enabled, maxTargets } = readConfig(config);
    this.disable();
    if (maxTargets !== this.#config.maxTargets) this.#bounded = new BoundedAttributes(maxTargets);
    this.#config.maxTargets = maxTargets;
    if (enabled) this.enable();
  }
}

/** Returns a function that unsubscribes for each. */
function subscribeAll(subscribers: Subscribers): (() => void)[] {
  return Object.entries(subscribers).map(([name, subscriber]) => {
    const events = channel(`servehttp:${name}`);
    const guarded = (message: unknown) => {
      // Node would turn the error of a user's sampler or span processor into an uncaught exception.
      try {
        subscriber(message as never);
      } catch (error) {
        diag.error(`${manifest.name} failed to record servehttp:${name}`, error);
      }
    };
    events.subscribe(guarded);
    return () => void events.unsubscribe(guarded);
  });
}
