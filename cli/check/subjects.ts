import { bundledTables } from '../../implementations/tables';
import type { Suite } from '../../proofs/suite';
import { namedSuites } from '../../proofs/suites/bundled';
import { heapTheorySuites } from '../../proofs/suites/heap';
import { languageSuite, lawsSuite } from '../../proofs/suites/laws';
import { bundledDefinitions, takesPrecedence } from '../../semantics/load';
import { bundledLibraries } from '../../theories/library';
import { reject } from '../../theories/text/diagnostic';
import { alternatives, suggestion } from '../../theories/text/wording';
import { dialectNamed } from '../dialects';
import { readSource, statOf } from '../files';
import { fileNamed, findLanguage, loadTheories, spelled, tableNamed } from '../languages';
import { warnOfDefinition } from '../warnings';

function definitionSuite(name: string): Suite {
  const language = findLanguage(name);
  warnOfDefinition(language);
  return languageSuite(language);
}

/** What the argument of `check` names.  */
export function suitesNamed(name: string): Suite[] {
  const named = namedSuites.filter((suite) => spelled(suite.name) === spelled(name));
  const yields = !takesPrecedence(name) && fileNamed(name) !== undefined;
  if (named.length > 0 && !(yields && heapTheorySuites.includes(named[0]))) return named;
  if ((bundledDefinitions.has(name.toLowerCase()) && !yields) || /\.sem$/i.test(name)) return [definitionSuite(name)];
  const library = bundledLibraries.get(name.toLowerCase());
  if (library !== undefined && !yields) return [lawsSuite(loadTheories(library))];

  if (/[./\\]/.test(name) || statOf(name) !== undefined) {
    const source = readSource(name);
    const isDefinition = !/\.laws$/i.test(name) && /^language\s/m.test(source.text);
    return [isDefinition ? definitionSuite(name) : lawsSuite(loadTheories(source))];
  }
  if (statOf(`${name}.sem`)?.isFile()) return [definitionSuite(name)];
  const table = tableNamed(name);
  if (table !== undefined) return [lawsSuite(loadTheories(table))];
  if (dialectNamed(name)) reject(`${name} is not defined by equations into S, so it has no certificate`);
  const known = [
    ...new Set(namedSuites.map((suite) => suite.name)),
    ...bundledDefinitions.keys(),
    ...bundledTables.keys(),
  ];
  return reject(
    `nothing to check is named ${name}: expected a .sem or .laws file, or ${alternatives(known)}${suggestion(name, known)}`,
  );
}
