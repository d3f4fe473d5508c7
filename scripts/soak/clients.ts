import { actions, type Client } from './actions.ts';
import { overHttp1, overHttp2, type RequestHeaders } from './connection.ts';
import type { Findings } from './findings.ts';
import type { Fleet } from './fleet.ts';
import { Random } from './random.ts';
import { Violation } from './verify.ts';

const CLIENTS = 32;

/** Well above all the gateway's timeouts and retries together. */
const HANG = 40_000;

const ENCODINGS = ['gzip', 'gzip', 'br', 'deflate', 'identity'];

const weighted = Object.entries(actions).flatMap(([name, [run, weight]]) =>
  Array.from({ length: weight }, () => ({ name, run })),
);

/** Each client is a user of its own, and acts without a pause until the time is up. */
export async function runClients(fleet: Fleet, seed: string, until: number, findings: Findings) {
  async function runClient(index: number): Promise<void> {
    const user = `user-${index}`;
    const random = new Random(`${seed} ${user}`);
    const credentials: RequestHeaders =
      index % 2 ? { authorization: `Bearer ${user}` } : { cookie: `user=${user}` };
    const connections = fleet.gateways.flatMap(({ framework, ports }) => [
      overHttp1(framework, ports.http1),
      overHttp2(`HTTP/2 beside ${framework}`, ports.http2),
    ]);
    while (Date.now() < until) {
      const client = {
        random,
        user,
        credentials,
        encoding: random.pick(ENCODINGS),
        connection: random.pick(connections),
        port: random.pick(fleet.gateways).ports.http1,
      };
      await act(client, findings);
    }
    for (const connection of connections) connection.close();
  }
  await Promise.all(Array.from({ length: CLIENTS }, (_, index) => runClient(index)));
}

async function act(client: Omit<Client, 'signal' | 'trail'>, findings: Findings): Promise<void> {
  const { name, run } = client.random.pick(weighted);
  const over = new AbortController();
  const trail = [client.user, client.connection.name, client.encoding];
  let timer: NodeJS.Timeout | undefined;
  const hang = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Violation('hang')), HANG);
  });
  try {
    findings.count(
      name,
      await Promise.race([run({ ...client, signal: over.signal, trail }), hang]),
    );
  } catch (error) {
    if (error instanceof Violation) findings.violate(`${error.message} (${name}: ${trail})`);
    else findings.count(name, 'aborted');
  } finally {
    clearTimeout(timer);
    over.abort();
  }
}
