import type { ConnectionSettings } from '../options/connections.ts';
import type { Address } from '../options/targets.ts';
import { AgentTransport } from './agent/agent-transport.ts';
import { Dialer } from './dialer.ts';
import { Pool } from './http1/pool.ts';
import { SessionPool } from './http2/session-pool.ts';
import type { Transport } from './transport.ts';

export function createTransport(address: Address, settings: ConnectionSettings): Transport {
  if (address.agent) return new AgentTransport(address, settings, address.agent);
  const http1 = new Pool(new Dialer(address, settings));
  return address.protocol === 'http/1.1' ? http1 : new SessionPool(address, settings, http1);
}
