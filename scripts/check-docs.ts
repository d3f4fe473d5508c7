// Type-checks every `ts` block of the manual by itself, and checks the links between its pages.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { repositoryRoot } from './packages.ts';

process.chdir(repositoryRoot);

// Beneath `examples`, a block can import what the examples can.
const BLOCKS = 'examples/.build/docs';
const FENCED = /^```(\w*)\n(.*?)^```/gms;

const pages = execFileSync('git', ['ls-files', '-co', '--exclude-standard', '*.md'])
  .toString()
  .split('\n')
  .filter((page) => existsSync(page));

const read = (page: string) => readFileSync(page, 'utf8');
const prose = (page: string) => read(page).replace(FENCED, '');

function anchorsOf(page: string): string[] {
  return [...prose(page).matchAll(/^#+ (.+)$/gm)].map(([, title = '']) =>
    title
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinks(page: string): string[] {
  return [...prose(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)]
    .filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    })
    .map(([link]) => `${page}: broken link ${link.slice(1)}`);
}

/** Each block is padded to its line in the page, so the compiler's line numbers are the page's. */
function extractBlocks(page: string): number {
  const text = read(page);
  const blocks = [...text.matchAll(FENCED)].filter(([, language]) => language === 'ts');
  for (const { 2: code, index } of blocks) {
    const line = text.slice(0, index).split('\n').length;
    const file = join(BLOCKS, `${page.replaceAll('/', '_')}.${line}.ts`);
    writeFileSync(file, '\n'.repeat(line) + code);
  }
  return blocks.length;
}

rmSync(BLOCKS, { recursive: true, force: true });
mkdirSync(BLOCKS, { recursive: true });
writeFileSync(join(BLOCKS, 'tsconfig.json'), '{ "extends": "../../../tsconfig.base.json" }');
const blockCount = pages.map(extractBlocks).reduce((sum, count) => sum + count, 0);

const broken = pages.flatMap(brokenLinks);
for (const problem of broken) console.error(problem);
const compiler = ['node_modules/typescript/bin/tsc', '--project', BLOCKS];
const { status } = spawnSync(process.execPath, compiler, { stdio: 'inherit' });

if (status !== 0 || broken.length > 0) process.exit(1);
console.log(`${blockCount} examples and the links of ${pages.length} pages are sound.`);
