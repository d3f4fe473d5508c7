import type { Attributes, BatchObservableCallback, Meter } from '@opentelemetry/api';
import { eventChannel } from '@servehttp/core';
import type { BoundedAttributes } from './cardinality.ts';
import type { ProxyStatus } from './messages.ts';

/** Every open proxy adds its status to the message. */
const collect = eventChannel<{ proxies: ProxyStatus[] }>('proxy-retry', 'collect');

const STATES = ['healthy', 'warming', 'lagging', 'ejected'];

/** Reads target state and queue depth whenever metrics are collected. Returns how to stop. */
export function observeProxies(meter: Meter, bounded: BoundedAttributes): () => void {
  const targets = meter.createObservableUpDownCounter('servehttp.proxy.targets', {
    unit: '{target}',
    description: 'Targets, by state',
  });
  const queueDepth = meter.createObservableUpDownCounter('servehttp.proxy.queue.depth', {
    unit: '{request}',
    description: 'Requests that wait for a target with room',
  });
  // A server whose targets have left is reported as 0. The SDK would repeat its last count.
  const statesByServer = new Map<Attributes, string[]>();

  const observe: BatchObservableCallback = (result) => {
    const proxies: ProxyStatus[] = [];
    collect.publish({ proxies });

    for (const states of statesByServer.values()) states.length = 0;
    for (const target of proxies.flatMap((proxy) => proxy.targets)) {
      const server = bounded.server(target);
      if (!statesByServer.has(server)) statesByServer.set(server, []);
      const isLagging = target.isLagging && target.state !== 'ejected';
      statesByServer.get(server)?.push(isLagging ? 'lagging' : target.state);
    }
    for (const [server, states] of statesByServer) {
      for (const state of STATES) {
        const count = states.filter((each) => each === state).length;
        result.observe(targets, count, { ...server, 'servehttp.proxy.target.state': state });
      }
    }
    const queued = proxies.reduce((sum, proxy) => sum + proxy.queued, 0);
    result.observe(queueDepth, queued);
  };

  meter.addBatchObservableCallback(observe, [targets, queueDepth]);
  return () => meter.removeBatchObservableCallback(observe, [targets, queueDepth]);
}
