import { parseArgs } from 'node:util';
import { buildSuites, suiteNames, suiteUrl } from './build.ts';
import { saveChart } from './chart.ts';
import { type Comparison, compare, type Plan } from './measure.ts';
import { separateLoad } from './network.ts';
import { canPin, isInstalled, keepCoresAwake } from './processes.ts';
import type { Scenario } from './suite.ts';
import { formatComparison } from './table.ts';

const USAGE = `npm run bench -- [name…] [options]

  name               a suite, or the start of several: ${suiteNames().join(', ')}
  --case <regex>     only the scenarios that match
  --only <regex>     only the contenders that match
  --processes <n>    how often each contender is started afresh (3)
  --seconds <n>      for how long each of those processes is measured (2)
  --connections <n>  in place of each scenario's own
  --node <path>      the Node that runs the servers (this one); repeat it to compare several
  --chart            draws each suite's chart in docs/charts`;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    case: { type: 'string', default: '' },
    only: { type: 'string', default: '' },
    processes: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '2' },
    connections: { type: 'string' },
    node: { type: 'string', multiple: true, default: [process.execPath] },
    chart: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

function count(name: string, text: string): number {
  return /^[1-9]\d*$/.test(text) ? Number(text) : fail(`--${name} takes a whole number above 0`);
}

const plan: Plan = {
  nodes: values.node,
  processes: count('processes', values.processes),
  seconds: count('seconds', values.seconds),
  only: new RegExp(values.only, 'i'),
};
const givenConnections = values.connections && count('connections', values.connections);
const suites = suiteNames().filter(
  (name) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
);
if (values.help || suites.length === 0) fail(USAGE);
if (process.platform !== 'linux') fail('The benchmarks read /proc, so they need Linux.');
for (const tool of ['wrk', 'zstd']) {
  if (!isInstalled(tool)) fail(`${tool} is missing. On Debian: apt-get install ${tool}`);
}
if (!(await separateLoad())) {
  console.warn('This machine allows no network namespaces, so the load goes over loopback.');
}
if (!canPin) console.warn('Without taskset and two cores, the server and the load share a core.');

await buildSuites(suites);
keepCoresAwake();
for (const suite of suites) {
  const scenarios: Scenario[] = (await import(suiteUrl(suite))).default;
  const comparisons: Comparison[] = [];
  console.log(`\n${suite}`);
  for (const scenario of scenarios.filter(({ name }) => new RegExp(values.case, 'i').test(name))) {
    for (const connections of [givenConnections || scenario.connections || 32].flat()) {
      const comparison = await compare({ suite, scenario, connections }, plan);
      comparisons.push(comparison);
      console.log(`\n${formatComparison(comparison)}`);
    }
  }
  if (values.chart) saveChart(suite, comparisons);
}
process.exit();
