import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { buildSuites, suiteNames, suiteUrl } from './build.ts';
import { measure, type Plan } from './measure.ts';
import { canPin, isInstalled } from './processes.ts';
import type { Scenario } from './suite.ts';
import { formatResult } from './table.ts';

const USAGE = `pnpm bench [name…] [options]

  name             a suite, or the start of several: ${suiteNames().join(', ')}
  --case <regex>   only the scenarios that match
  --only <regex>   only the contenders that match
  --rounds <n>     timed rounds for each contender (3)
  --seconds <n>    length of a round (2)
  --connections <n>  in place of each scenario's own
  --node <path>    the Node that runs the servers (this one)`;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    case: { type: 'string', default: '' },
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '2' },
    connections: { type: 'string' },
    node: { type: 'string', default: process.execPath },
    help: { type: 'boolean' },
  },
});

function count(name: string, text: string): number {
  return /^[1-9]\d*$/.test(text) ? Number(text) : fail(`--${name} takes a whole number above 0`);
}

const plan: Plan = {
  node: values.node,
  rounds: count('rounds', values.rounds),
  seconds: count('seconds', values.seconds),
  connections: values.connections ? count('connections', values.connections) : undefined,
  only: new RegExp(values.only, 'i'),
};
const suites = suiteNames().filter(
  (name) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
);
if (values.help || suites.length === 0) fail(USAGE);
if (process.platform !== 'linux') fail('The benchmarks read /proc, so they need Linux.');
if (!isInstalled('wrk')) fail('wrk is missing. On Debian: apt-get install wrk');
if (!canPin) console.warn('Without taskset and two cores, the server and the load share a core.');

await buildSuites(suites);
const version = execFileSync(plan.node, ['--version'], { encoding: 'utf8' }).trim();
for (const suite of suites) {
  const scenarios: Scenario[] = (await import(suiteUrl(suite))).default;
  for (const scenario of scenarios.filter(({ name }) => new RegExp(values.case, 'i').test(name))) {
    const result = await measure(suite, scenario, plan);
    console.log(
      `\n${suite}: ${scenario.name} (${result.connections} connections, Node ${version})`,
    );
    console.log(formatResult(result));
  }
}
