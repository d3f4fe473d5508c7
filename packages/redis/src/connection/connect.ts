import { ClusterDriver } from '../drivers/cluster.ts';
import type { Driver } from '../drivers/driver.ts';
import { IoredisDriver } from '../drivers/ioredis.ts';
import { NodeRedisClusterDriver, NodeRedisDriver } from '../drivers/node-redis.ts';
import { SentinelDriver } from '../drivers/sentinel.ts';
import { ServerDriver } from '../drivers/server.ts';
import type { StoreSettings } from '../options/options.ts';
import { Connection } from './connection.ts';

/** A connection of our own is replaced if it owes an answer and is silent for this long. */
const SOCKET_TIMEOUT = 5000;

/** Opens no socket: that waits for the first call. */
export const createConnection = (settings: StoreSettings): Connection =>
  new Connection(createDriver(settings), settings.deadline);

function createDriver({ topology, deadline }: StoreSettings): Driver {
  const timeout = Math.max(SOCKET_TIMEOUT, deadline);
  switch (topology.kind) {
    case 'url':
      return new ServerDriver(topology.endpoint, timeout);
    case 'cluster':
      return new ClusterDriver(topology.seeds, timeout, deadline);
    case 'sentinel':
      return new SentinelDriver(topology, timeout);
    case 'ioredis':
      return new IoredisDriver(topology.client, deadline);
    case 'node-redis':
      return new NodeRedisDriver(topology.client);
    case 'node-redis-cluster':
      return new NodeRedisClusterDriver(topology.client, deadline);
  }
}
