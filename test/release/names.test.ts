// Every name that the release made public still exists.
import { describe, expect, it } from 'vitest';
import { repositoryRoot } from '../../scripts/packages.ts';
import { loadBuilds, loaders, readPackageFile, releasedFolders, releaseRoot } from './builds.ts';

const { release, esm: today } = await loadBuilds();

const matches = (text, pattern) => [...new Set(text.match(pattern))];

/** The proxy puts its prefix before the keys of a table. */
const hasCode = (source, code) =>
  source.includes(`"${code}"`) || source.includes(`\t${code.replace('ERR_PROXY_', '')}: `);

/** The type of a value and, two levels deep, of its properties. */
function shapeOf(value, depth = 2) {
  const hasProperties = depth > 0 && Object(value) === value;
  const names = hasProperties ? Object.keys(value) : [];
  const properties = names.map((name) => [name, shapeOf(value[name], depth - 1)]);
  return { type: typeof value, properties: Object.fromEntries(properties) };
}

describe.each(releasedFolders())('@servehttp/%s', (folder) => {
  const releasedReadme = readPackageFile(releaseRoot, folder, 'README.md');
  const readme = readPackageFile(repositoryRoot, folder, 'README.md');
  const code = readPackageFile(repositoryRoot, folder, 'dist/index.js');

  it.each(['import', 'require'])('keeps what %s returns', async (loader) => {
    const shapeIn = async (root) => shapeOf(await loaders[loader](root, folder));
    expect(await shapeIn(repositoryRoot)).toMatchObject(await shapeIn(releaseRoot));
  });

  it('keeps its error codes, in the code and in the README', () => {
    const releasedCode = readPackageFile(releaseRoot, folder, 'dist/index.js');
    // A README may also mention the codes of other packages.
    const names = matches(releasedReadme, /\bERR_[A-Z_]+/g).filter((name) =>
      hasCode(releasedCode, name),
    );
    expect(names.filter((name) => !hasCode(code, name) || !readme.includes(name))).toEqual([]);
  });

  it('keeps its channels, in the code and in the README', () => {
    const isBuilt = (name) => code.includes(`"${name.split(':')[2]}"`);
    const names = matches(releasedReadme, /\bservehttp:[a-z-]+:[a-z-]+/g);
    expect(names.filter((name) => !isBuilt(name) || !readme.includes(name))).toEqual([]);
  });
});

const redisUrl = { url: 'redis://127.0.0.1:1' };

/** Every factory, with the options that it requires. None of them connects before its first use. */
const factories = {
  bind: { query: { '~standard': { version: 1, vendor: 'test', validate: () => ({ value: 1 }) } } },
  bodyLimit: { limit: 1 },
  cache: {},
  etag: {},
  gzip: {},
  memoryCacheStore: {},
  memoryRateStore: {},
  memoryRetryStore: {},
  proxyRetry: { targets: ['http://127.0.0.1:1'] },
  rateLimit: { limit: 1 },
  recover: {},
  redisCacheStore: redisUrl,
  redisRateStore: redisUrl,
  redisRetryStore: redisUrl,
  respond: {},
  retryMax: {},
};

/** The names that a factory lists when it refuses an unknown option, at the top or in a group. */
function listedOptions(factory, required, group?) {
  const unknown = { notAnOption: 1 };
  try {
    factory({ ...required, ...(group ? { [group]: unknown } : unknown) });
  } catch ({ message }) {
    return /notAnOption.*options are:? ([\w, ]+)/is.exec(message)?.[1].split(', ') ?? [];
  }
  return [];
}

describe.each(Object.entries(factories))('%s', (name, required) => {
  it('keeps its options', () => {
    const released = listedOptions(release[name], required);
    expect(released).not.toEqual([]);
    for (const group of [undefined, ...released]) {
      const names = listedOptions(release[name], required, group);
      expect(listedOptions(today[name], required, group), group).toEqual(
        expect.arrayContaining(names),
      );
    }
  });

  it('keeps the methods of its result', () => {
    expect(shapeOf(today[name](required), 1)).toMatchObject(shapeOf(release[name](required), 1));
  });
});
