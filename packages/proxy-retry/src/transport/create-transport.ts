import type { ConnectionSettings } from '../options/connections.ts';
import type { Address } from '../options/targets.ts';
import { Pool } from './http1/pool.ts';
import type { Transport } from './transport.ts';

export const createTransport = (address: Address, settings: ConnectionSettings): Transport =>
  new Pool(address, settings);
