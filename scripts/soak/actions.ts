// What clients do, well or badly. Each returns its outcome, or throws a `Violation`.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { type Connection, type OpenRequest, overHttp1, type RequestHeaders } from './connection.ts';
import { ANYONE, BODY_LIMIT, checksum, contentOf, flawOf } from './content.ts';
import type { Random } from './random.ts';
import { Violation, verify, verifyRefusal } from './verify.ts';

/** One user, as it is set up for one action. */
export interface Client {
  random: Random;
  user: string;
  encoding: string;
  credentials: RequestHeaders;
  connection: Connection;
  /** Of a gateway's HTTP/1 server, for actions that need a connection of their own. */
  port: number;
  /** Aborted when the action is over, or has hung. */
  signal: AbortSignal;
  /** For the report of a violation. */
  trail: string[];
}

/** Few enough that users meet on the same URL. */
const RESOURCES = 12;
const PERSONAL_KINDS = ['private', 'varying', 'session', 'unmarked', 'flaky', 'file', 'account'];
const KINDS = ['shared', 'shared', 'shared', ...PERSONAL_KINDS];

function open(
  client: Client,
  method: string,
  path: string,
  more: RequestHeaders = {},
): OpenRequest {
  const { connection, credentials, encoding, signal, trail } = client;
  trail.push(`${method} ${path}`);
  const headers = { host: 'soak.test', 'accept-encoding': encoding, ...credentials, ...more };
  const request = connection.open(method, path, headers, signal);
  request.response.catch(() => {});
  if (method === 'GET') request.upload.end();
  return request;
}

function chooseResource({ random, user, encoding }: Client, kind = random.pick(KINDS)) {
  const owner = kind === 'shared' || kind === 'large' ? ANYONE : user;
  return { subject: `/${kind}/${random.below(RESOURCES)}`, owner, encoding };
}

async function get(client: Client): Promise<string> {
  const resource = chooseResource(client);
  return verify(await open(client, 'GET', resource.subject).response, resource);
}

async function revalidate(client: Client): Promise<string> {
  const resource = chooseResource(client);
  const first = await open(client, 'GET', resource.subject).response;
  const outcome = await verify(first, resource);
  const { etag } = first.headers;
  if (outcome !== 'right' || !etag) return outcome;
  const second = await open(client, 'GET', resource.subject, { 'if-none-match': etag }).response;
  if (second.status !== 304) return verify(second, resource);
  await buffer(second.body);
  return '304';
}

async function write(client: Client, method: string, path: string): Promise<string> {
  const { random, user, encoding } = client;
  const body = contentOf(`upload ${random.below(1000)}`, user);
  const length: RequestHeaders = random.below(2) ? { 'content-length': `${body.length}` } : {};
  const { upload, response } = open(client, method, path, length);
  upload.write(body.subarray(0, 100));
  upload.end(body.subarray(100));
  return verify(await response, { subject: `${path} ${checksum(body)}`, owner: user, encoding });
}

const newOrder = () => `/orders/${randomUUID()}`;

async function abort(client: Client): Promise<string> {
  const { random } = client;
  const choice = random.below(4);
  if (choice === 0) open(client, 'POST', newOrder()).upload.write('the start of an upload');
  else open(client, 'GET', chooseResource(client, choice === 1 ? 'large' : undefined).subject);
  await wait(random.below(30));
  return 'left';
}

async function stallDownload(client: Client): Promise<string> {
  const resource = chooseResource(client, 'large');
  const response = await open(client, 'GET', resource.subject).response;
  await wait(client.random.below(3000));
  return client.random.below(2) ? verify(response, resource) : 'left';
}

async function expectRefusal({ response }: OpenRequest, expected: number): Promise<string> {
  const { status } = await response;
  return status === expected ? `× ${status}` : verifyRefusal(status);
}

function stallUpload(client: Client): Promise<string> {
  const request = open(client, client.random.pick(['PUT', 'POST']), newOrder());
  request.upload.write('the start of an upload');
  return expectRefusal(request, 408);
}

function oversend(client: Client): Promise<string> {
  const { random } = client;
  const body = Buffer.alloc(BODY_LIMIT + 1 + random.below(2) * random.below(2_000_000));
  const length: RequestHeaders = random.below(2) ? { 'content-length': `${body.length}` } : {};
  const request = open(client, random.pick(['PUT', 'POST']), newOrder(), length);
  request.upload.write(body);
  request.upload.end();
  return expectRefusal(request, 413);
}

/** Logs a connection in by two steps, as NTLM does, and then asks on it with no credentials. */
async function logIn(client: Client): Promise<string> {
  const connection = overHttp1('a connection that logs in', client.port);
  client.signal.addEventListener('abort', connection.close);
  const resource = chooseResource(client, 'intranet');
  const ask = (credentials: RequestHeaders) =>
    open({ ...client, connection, credentials }, 'GET', resource.subject).response;

  const challenge = await ask({ authorization: 'NTLM negotiate' });
  await buffer(challenge.body);
  if (challenge.status !== 401) return verifyRefusal(challenge.status);
  for (const credentials of [{ authorization: `NTLM ${client.user}` }, {}] as RequestHeaders[]) {
    const response = await ask(credentials);
    // The target may have died or been replaced since the last step.
    const outcome = response.status === 401 ? '× 401' : await verify(response, resource);
    if (outcome !== 'right') return outcome;
  }
  return 'right';
}

function askWithoutLogin(client: Client): Promise<string> {
  const { subject } = chooseResource(client, 'intranet');
  return expectRefusal(open({ ...client, credentials: {} }, 'GET', subject), 401);
}

async function talk({ port, credentials, random, user, signal }: Client): Promise<string> {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/talk`, { headers: credentials });
  socket.on('error', () => {});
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

type Action = (client: Client) => Promise<string>;

/** By name, each with its weight. */
export const actions: Record<string, [Action, number]> = {
  GET: [get, 120],
  revalidate: [revalidate, 16],
  PUT: [(client) => write(client, 'PUT', chooseResource(client).subject), 16],
  POST: [(client) => write(client, 'POST', newOrder()), 24],
  WebSocket: [talk, 4],
  login: [logIn, 6],
  'no login': [askWithoutLogin, 6],
  abort: [abort, 12],
  oversend: [oversend, 4],
  'stall download': [stallDownload, 1],
  'stall upload': [stallUpload, 1],
};
