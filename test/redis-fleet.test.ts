import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { createClient } from '#test/client';
import { describeWithRedis, sharedRedis } from '#test/redis';

const PATIENTLY = { timeout: 25_000 };

describeWithRedis('four processes that share a Redis', () => {
  const redis = sharedRedis();
  /** Each run of a handler, which lasts until the test answers it. */
  const runs = [];
  const arrivals = [];
  const members = [];
  const origin = http.createServer((req, res) => {
    const answer = (text, cacheControl = 'max-age=600') =>
      res.writeHead(200, { 'cache-control': cacheControl }).end(text);
    runs.push({ path: req.url, pid: Number(req.headers['x-pid']), answer });
  });

  beforeAll(async () => {
    await once(origin.listen(0, '127.0.0.1'), 'listening');
    const lasting = { maxAge: '1h' };
    await Promise.all(
      [false, false, lasting, lasting].map(async (local) => {
        const args = [redis.url, `${origin.address().port}`, JSON.stringify(local)];
        const program = new URL('support/redis-fleet-app.ts', import.meta.url);
        const member = { child: fork(program, args, { execArgv: ['--import', 'tsx'] }) };
        members.push(member);
        [{ port: member.port }] = await once(member.child, 'message');
        member.child.on('message', ({ path }) => arrivals.push(path));
      }),
    );
  });

  afterAll(() => {
    for (const { child } of members) child.kill('SIGKILL');
    origin.close().closeAllConnections();
  });

  const runsOf = (path) => runs.filter((run) => run.path === path);
  const untilRuns = (path, count) => expect.poll(() => runsOf(path).length, PATIENTLY).toBe(count);

  const send = (member, path, method = 'GET') =>
    createClient(member.port).request(path, { method, headers: { host: 'shop.test' } });

  /** Resolves once all requests have arrived. `texts` resolves when they are answered. */
  async function burst(path, count, targets = members) {
    const arrived = () => arrivals.filter((each) => each === path).length;
    const expected = arrived() + count;
    const responses = Array.from({ length: count }, (_, at) =>
      send(targets[at % targets.length], path),
    );
    // Background refreshes arrive too.
    await expect.poll(arrived, PATIENTLY).toBeGreaterThanOrEqual(expected);
    return { texts: Promise.all(responses).then((all) => all.map(({ text }) => text)) };
  }

  async function indexRows() {
    const indexes = await redis.admin.keys('*:index');
    return (await Promise.all(indexes.map((index) => redis.admin.zrange(index, 0, -1)))).join();
  }

  const textsEverywhere = async (path) => (await burst(path, 4)).texts;

  it('run the handler once for 200 concurrent requests, though it outlasts a lease', async () => {
    const { texts } = await burst('/cold', 200);
    await untilRuns('/cold', 1);
    await setTimeout(2200);
    for (const run of runsOf('/cold')) run.answer('once');
    expect(await texts).toEqual(Array(200).fill('once'));
    expect(runsOf('/cold')).toHaveLength(1);
  });

  it('refresh a stale response once, and all serve the new one', async () => {
    const { texts } = await burst('/stale', 1);
    await untilRuns('/stale', 1);
    runsOf('/stale')[0].answer('old', 'max-age=1, stale-while-revalidate=600');
    await texts;
    await expect.poll(indexRows).toContain('/stale');
    await setTimeout(1100);
    expect(await (await burst('/stale', 40)).texts).toEqual(Array(40).fill('old'));
    await untilRuns('/stale', 2);
    runsOf('/stale')[1].answer('new');
    await expect.poll(() => textsEverywhere('/stale')).toEqual(Array(4).fill('new'));
    expect(runsOf('/stale')).toHaveLength(2);
  });

  it('all see a purge by a process without a local tier', async () => {
    for (const [at, text] of ['first', 'second'].entries()) {
      const { texts } = await burst('/purged', 1, [members[0]]);
      await untilRuns('/purged', at + 1);
      runsOf('/purged')[at].answer(text);
      await texts;
      await expect.poll(() => textsEverywhere('/purged')).toEqual(Array(4).fill(text));
      await send(members[0], '/purged', 'PURGE');
    }
  });

  it('share no private response, and then wait for nobody', async () => {
    const { texts } = await burst('/private', 40);
    await untilRuns('/private', 1);
    runsOf('/private')[0].answer('0', 'private');
    // All the others are in the handler at the same time.
    await untilRuns('/private', 40);
    for (const [at, run] of runsOf('/private').entries())
      if (at > 0) run.answer(`${at}`, 'private');
    expect(new Set(await texts).size).toBe(40);
  });

  // These come last, since they end a process and then Redis.
  it('choose one new leader when the first one dies', async () => {
    const leader = members.shift();
    onTestFinished(() => void leader.child.kill('SIGKILL'));
    const lost = send(leader, '/orphan').catch(() => 'lost');
    await untilRuns('/orphan', 1);
    const { texts } = await burst('/orphan', 60);
    leader.child.kill('SIGKILL');
    await untilRuns('/orphan', 2);
    runsOf('/orphan')[1].answer('second');
    expect(await texts).toEqual(Array(60).fill('second'));
    expect([await lost, runsOf('/orphan').length]).toEqual(['lost', 2]);
  });

  it('stop waiting for the leader when Redis goes down', async () => {
    const { texts } = await burst('/outage', members.length);
    await untilRuns('/outage', 1);
    await redis.kill();
    await untilRuns('/outage', members.length);
    for (const run of runsOf('/outage')) run.answer('served');
    expect(await texts).toEqual(members.map(() => 'served'));
  });
});
