// Runs code straight from the manual, on free ports in place of the ones that it names.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { repositoryRoot } from '../../scripts/packages.ts';
import { startProgram } from './program.ts';

/** The fenced blocks of a page from a heading on, each with the prose `before` it. */
export function codeBlocks(page, heading = '') {
  const text = readFileSync(join(repositoryRoot, page), 'utf8');
  const start = heading ? text.indexOf(`# ${heading}\n`) : 0;
  if (start < 0) throw new Error(`${page} has no heading "${heading}"`);
  return [...text.slice(start).matchAll(/(.*?)^```(\w+)\n(.*?)^```/gms)].map(
    ([, before, language, code]) => ({ before, language, code }),
  );
}

export const withPorts = (text, ports) => text.replace(/\b\d{4}\b/g, (port) => ports[port] ?? port);

/** The first `ts` block. Each of `edits` is a text that it must contain, and its replacement. */
export function example(page, heading = '', edits = {}) {
  let { code } = codeBlocks(page, heading).find(({ language }) => language === 'ts');
  for (const [text, replacement] of Object.entries(edits)) {
    if (!code.includes(text)) throw new Error(`The example in ${page} has no "${text}"`);
    code = code.replace(text, () => replacement);
  }
  return code;
}

/** Runs a program on loopback until the test ends. Resolves once it prints `ready`, or has run. */
export async function runExample(code, ports, { env = {}, ready = undefined } = {}) {
  // Beneath `examples`, it can import what the examples can.
  const parent = join(repositoryRoot, 'examples/.build/manual');
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(`${parent}/`);
  onTestFinished(() => rmSync(folder, { recursive: true }));

  const file = join(folder, 'example.ts');
  const onLoopback = code.replaceAll('listen(3000)', "listen(3000, '127.0.0.1')");
  writeFileSync(file, `${withPorts(onLoopback, ports)}\nsetImmediate(console.log, 'started');`);
  return startProgram(file, { env, ready: ready ?? /started/ });
}
