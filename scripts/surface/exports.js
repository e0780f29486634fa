import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

// The project's own TypeScript is a native program, with no compiler API.
const ts = createRequire(import.meta.resolve('@microsoft/api-extractor'))('typescript');

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

function isOursAndPublic({ name, declarations: [declaration] = [] }) {
  if (!/^[a-z]/i.test(name) || name === 'prototype') return false;
  // The members of a Record are declared nowhere.
  if (!declaration) return true;
  const isOurs = declaration.getSourceFile().fileName.includes('/out/types/');
  return isOurs && !(ts.getCombinedModifierFlags(declaration) & HIDDEN);
}

/** The members of a type. Those of a token are the members of its service. */
function membersOf(type, checker) {
  const [service] = type.symbol?.name === 'Token' ? checker.getTypeArguments(type) : [];
  const members = checker.getPropertiesOfType(service ?? type);
  return members.filter(isOursAndPublic).map(({ name }) => name);
}

function linesOf(exported, entry, checker) {
  const isAlias = exported.flags & ts.SymbolFlags.Alias;
  const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
  const isTypeOnly = exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
  const meanings = {
    type: symbol.flags & ts.SymbolFlags.Type && checker.getDeclaredTypeOfSymbol(symbol),
    value: symbol.flags & ts.SymbolFlags.Value && !isTypeOnly && checker.getTypeOfSymbol(symbol),
  };
  return Object.entries(meanings).flatMap(([meaning, type]) => {
    if (!type) return [];
    const at = `export ${entry} ${meaning} ${exported.name}`;
    return [at, ...membersOf(type, checker).map((member) => `${at}.${member}`)];
  });
}

/** A line for each value and type that package.json's `exports` offer, and for each of its members. */
export function exportsOf(checkout) {
  const { name, exports } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).map(([path, { types }]) => ({
    entry: name + path.slice(1),
    file: types && join(checkout, types),
  }));
  const program = ts.createProgram(
    entries.flatMap(({ file }) => file ?? []),
    { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  return entries.flatMap(({ entry, file }) => {
    const module = file && checker.getSymbolAtLocation(program.getSourceFile(file));
    const symbols = module ? checker.getExportsOfModule(module) : [];
    return [`export ${entry}`, ...symbols.flatMap((symbol) => linesOf(symbol, entry, checker))];
  });
}
