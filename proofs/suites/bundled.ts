// All that a bare `check` covers.
import { programOf, stackCode } from '../../compiler/pipeline';
import { abs } from '../../implementations/abs';
import { runJs } from '../../implementations/backends/js/run';
import { eliminate } from '../../implementations/eliminate';
import { imp } from '../../implementations/imp';
import { runStack } from '../../implementations/stack/machine';
import { tidy } from '../../implementations/tidy';
import { runTiered } from '../../implementations/tiers/run';
import { bundledDefinitions, loadLanguage } from '../../semantics/load';
import { semanticSignature, theories } from '../../theories/bundled';
import { orThrow } from '../../theories/text/diagnostic';
import { kidSuite, optimiserSuite } from '../kid/suite';
import type { Suite } from '../suite';
import { heapMachineClaims, heapTheorySuites } from './heap';
import { absSuite, agreement, eliminationSuite, impSuite } from './implementation';
import { languageSuite, theorySuite } from './laws';

const machines: Suite = {
  name: 'machines',
  title: 'The ways to run stack code',
  claims: () => [
    ...Object.entries({ stack: runStack, js: runJs, wasm: runTiered }).map(([name, run]) =>
      agreement(name, (action, setup) => run(stackCode(orThrow(programOf(action)), false), setup), semanticSignature),
    ),
    ...heapMachineClaims(),
  ],
};

/** The suites that are not languages. */
export const namedSuites: readonly Suite[] = [
  // A definition may mix the extensions, so each law of S must hold with all of them in view.
  ...theories.map((theory) => theorySuite(theory, theory.stack ? theory : semanticSignature)),
  ...heapTheorySuites,
  impSuite(imp),
  absSuite(abs, imp),
  eliminationSuite((action) => tidy(eliminate(action)), imp),
  machines,
  kidSuite,
  optimiserSuite,
];

export function bundledSuites(): Suite[] {
  return [...namedSuites, ...[...bundledDefinitions.values()].map((source) => languageSuite(loadLanguage(source)))];
}
