// What clients do, well or badly. Each gives its outcome, or throws a `Violation`.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { Connection, Exchange, Fields } from './connection.ts';
import { ANYONE, BODY_LIMIT, checksum, contentOf, flawOf } from './content.ts';
import { judge, judgeRefusal, Violation } from './judge.ts';
import type { Random } from './random.ts';

/** One action of one user. */
export interface Visit {
  random: Random;
  user: string;
  encoding: string;
  credentials: Fields;
  connection: Connection;
  webSocketUrl: string;
  /** Aborted when the action is over, or has hung. */
  signal: AbortSignal;
  /** For the report of a violation. */
  trail: string[];
}

/** Few enough that users meet on the same URL. */
const RESOURCES = 12;
const KINDS = ['shared', 'shared', 'private', 'varying', 'session', 'unmarked', 'flaky'];

function open(visit: Visit, method: string, path: string, more: Fields = {}): Exchange {
  const { connection, credentials, encoding, signal, trail } = visit;
  trail.push(`${method} ${path}`);
  const headers = { host: 'soak.test', 'accept-encoding': encoding, ...credentials, ...more };
  const exchange = connection.open(method, path, headers, signal);
  exchange.head.catch(() => {});
  if (method === 'GET') exchange.upload.end();
  return exchange;
}

function chooseResource({ random, user, encoding }: Visit, kind = random.pick(KINDS)) {
  const owner = kind === 'shared' || kind === 'large' ? ANYONE : user;
  return { subject: `/${kind}/${random.below(RESOURCES)}`, owner, encoding };
}

async function get(visit: Visit): Promise<string> {
  const resource = chooseResource(visit);
  return judge(await open(visit, 'GET', resource.subject).head, resource);
}

async function revalidate(visit: Visit): Promise<string> {
  const resource = chooseResource(visit);
  const first = await open(visit, 'GET', resource.subject).head;
  const outcome = await judge(first, resource);
  const { etag } = first.headers;
  if (outcome !== 'right' || !etag) return outcome;
  const second = await open(visit, 'GET', resource.subject, { 'if-none-match': etag }).head;
  if (second.status !== 304) return judge(second, resource);
  await buffer(second.body);
  return '304';
}

async function write(visit: Visit, method: string, path: string): Promise<string> {
  const { random, user, encoding } = visit;
  const body = contentOf(`upload ${random.below(1000)}`, user);
  const length: Fields = random.below(2) ? { 'content-length': `${body.length}` } : {};
  const { upload, head } = open(visit, method, path, length);
  upload.write(body.subarray(0, 100));
  upload.end(body.subarray(100));
  return judge(await head, { subject: `${path} ${checksum(body)}`, owner: user, encoding });
}

const newOrder = () => `/orders/${randomUUID()}`;

async function abort(visit: Visit): Promise<string> {
  const { random } = visit;
  const choice = random.below(4);
  if (choice === 0) open(visit, 'POST', newOrder()).upload.write('the start of an upload');
  else open(visit, 'GET', chooseResource(visit, choice === 1 ? 'large' : undefined).subject);
  await wait(random.below(30));
  return 'left';
}

async function stallDownload(visit: Visit): Promise<string> {
  const resource = chooseResource(visit, 'large');
  const head = await open(visit, 'GET', resource.subject).head;
  await wait(visit.random.below(3000));
  return visit.random.below(2) ? judge(head, resource) : 'left';
}

async function expectRefusal({ head }: Exchange, expected: number): Promise<string> {
  const { status } = await head;
  return status === expected ? `× ${status}` : judgeRefusal(status);
}

function stallUpload(visit: Visit): Promise<string> {
  const exchange = open(visit, visit.random.pick(['PUT', 'POST']), newOrder());
  exchange.upload.write('the start of an upload');
  return expectRefusal(exchange, 408);
}

function oversend(visit: Visit): Promise<string> {
  const { random } = visit;
  const body = Buffer.alloc(BODY_LIMIT + 1 + random.below(2) * random.below(2_000_000));
  const length: Fields = random.below(2) ? { 'content-length': `${body.length}` } : {};
  const exchange = open(visit, random.pick(['PUT', 'POST']), newOrder(), length);
  exchange.upload.write(body);
  exchange.upload.end();
  return expectRefusal(exchange, 413);
}

async function talk({ webSocketUrl, credentials, random, user, signal }: Visit): Promise<string> {
  const socket = new WebSocket(webSocketUrl, { headers: credentials }).on('error', () => {});
  signal.addEventListener('abort', () => socket.terminate());
  socket.on('close', () => socket.emit('error', new Error('Closed')));
  await once(socket, 'open');
  const subject = `message ${random.below(1000)}`;
  socket.send(subject);
  const [body] = await once(socket, 'message');
  const flaw = flawOf(body, subject, user);
  if (flaw) throw new Violation(flaw);
  return 'right';
}

type Action = (visit: Visit) => Promise<string>;

/** By name, each with its weight. */
export const actions: Record<string, [Action, number]> = {
  GET: [get, 120],
  revalidate: [revalidate, 16],
  PUT: [(visit) => write(visit, 'PUT', chooseResource(visit).subject), 16],
  POST: [(visit) => write(visit, 'POST', newOrder()), 24],
  WebSocket: [talk, 4],
  abort: [abort, 12],
  oversend: [oversend, 4],
  'stall download': [stallDownload, 1],
  'stall upload': [stallUpload, 1],
};
