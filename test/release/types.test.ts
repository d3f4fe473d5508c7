// A program that compiled against the release's declarations compiles against today's source.
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { repositoryRoot } from '../../scripts/packages.ts';
import { releasedFolders, releaseRoot } from './builds.ts';

const releasedEntry = (folder) => join(releaseRoot, 'packages', folder, 'dist/index.d.ts');
const todaysEntry = (folder) => join(repositoryRoot, 'packages', folder, 'src/index.ts');

const { config } = ts.readConfigFile(join(repositoryRoot, 'tsconfig.base.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, repositoryRoot);
const entries = releasedFolders().flatMap((folder) => [releasedEntry(folder), todaysEntry(folder)]);
const program = ts.createProgram(entries, {
  ...options,
  typeRoots: [join(repositoryRoot, 'node_modules/@types')],
});
const checker = program.getTypeChecker();

/** The type of each export, and whether it is that of a value. */
function exportsOf(file) {
  const symbols = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  );
  return new Map(
    symbols.map((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const isValue = Boolean(symbol.flags & ts.SymbolFlags.Value);
      const type = isValue
        ? checker.getTypeOfSymbol(symbol)
        : checker.getDeclaredTypeOfSymbol(symbol);
      return [alias.name, { type, isValue }];
    }),
  );
}

/** Assignability does not notice a missing optional property, so the names are compared too. */
function propertyPaths(type, depth = 3) {
  const isOurs = ({ declarations }) =>
    declarations?.some((node) => !node.getSourceFile().fileName.includes('/node_modules/'));
  const members = type.isUnion() ? type.types : [type];
  return members
    .flatMap((member) => (depth > 0 ? member.getProperties().filter(isOurs) : []))
    .flatMap((property) => [
      property.name,
      ...propertyPaths(checker.getTypeOfSymbol(property), depth - 1).map(
        (path) => `${property.name}.${path}`,
      ),
    ]);
}

describe.each(releasedFolders())('@servehttp/%s', (folder) => {
  const today = exportsOf(todaysEntry(folder));

  it.each([...exportsOf(releasedEntry(folder))])('keeps %s', (name, released) => {
    expect([...today.keys()]).toContain(name);
    const { type } = today.get(name);
    const paths = propertyPaths(type);
    expect(propertyPaths(released.type).filter((path) => !paths.includes(path))).toEqual([]);

    // A function must take all that it took, and return all that it returned. That covers the
    // options, hooks, stores and results that it mentions.
    if (released.isValue) expect(checker.isTypeAssignableTo(type, released.type)).toBe(true);
  });
});
