import type { Server } from 'node:net';
import { listenOrExit } from '../listen.ts';
import { onExpress } from './on-express.ts';
import { onFastify } from './on-fastify.ts';
import { onCleartextHttp2, onHttp, onHttp2 } from './on-node.ts';

interface Host {
  create(): Server | Promise<Server>;
  scheme?: string;
  curl?: string;
}

const hosts: Record<string, Host> = {
  express: { create: onExpress },
  fastify: { create: onFastify },
  http: { create: onHttp },
  http2: { create: onHttp2, scheme: 'https', curl: 'curl --insecure' },
  h2c: { create: onCleartextHttp2, curl: 'curl --http2-prior-knowledge' },
};

const [name = 'express'] = process.argv.slice(2);
const host = hosts[name];
if (!host) {
  console.error(`No host "${name}". Choose one of ${Object.keys(hosts).join(', ')}.`);
  process.exit(1);
}

const { create, scheme = 'http', curl = 'curl' } = host;
const url = `${scheme}://127.0.0.1:${await listenOrExit(await create())}`;

console.log(`The stack runs on ${name} at ${url}

  ${curl} -i --compressed ${url}/books
  ${curl} -i ${url}/loans
  ${curl} -N --compressed -H 'Accept: text/event-stream' ${url}/clock
  head -c 5000000 /dev/zero | ${curl} -i --data-binary @- ${url}/upload`);
