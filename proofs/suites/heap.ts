// The theories of heap values: their laws, and the machines that implement them.
import { printable } from '../../compiler/execute';
import { programOf, stackCode } from '../../compiler/pipeline';
import { runJs } from '../../implementations/backends/js/run';
import { runStack } from '../../implementations/stack/machine';
import { heapTheories, semanticSignature, statedAs } from '../../theories/bundled';
import { runModel } from '../../theories/model/scott';
import { orThrow } from '../../theories/text/diagnostic';
import { combine, readLaws } from '../../theories/theory';
import { asHeapProgram, richSignature, spelledOut } from '../generators/heap-programs';
import { lawClaim } from '../laws/claim';
import type { Claim, Suite } from '../suite';
import type { Runner } from '../testing/observe';
import { theorySuite } from './laws';

/** The metavariables of a law range over its own theory with every first-order extension. */
export const heapTheorySuites: readonly Suite[] = heapTheories.map((theory) => ({
  ...theorySuite(theory),
  claims: () => {
    const stated = statedAs(theory);
    return theorySuite(stated, combine(theory.name, [semanticSignature, stated])).claims();
  },
}));

/** That a way to run programs with heap values agrees with the model. */
export function heapAgreement(name: string, run: Runner): Claim {
  const signature = richSignature();
  const [law] = readLaws('law same: A = A when source A = ()', signature);
  const model: Runner = (action, setup) => printable(runModel(spelledOut(action), setup), action.target);
  // The values of free variables are put in after the translation.
  const machine: Runner = (action, setup) => run(spelledOut(action), setup);
  const ways = [
    { name: 'model', translate: asHeapProgram, run: model },
    { name, translate: asHeapProgram, run: machine },
  ] as const;
  const { check } = lawClaim(law, signature, { ways, testedOnly: true, depth: 6 });
  return {
    name: `${name} agrees with the model on heap values`,
    check: (settings) => check({ ...settings, runs: 3 * settings.runs }),
  };
}

export function heapMachineClaims(): Claim[] {
  return Object.entries({ stack: runStack, js: runJs }).map(([name, run]) =>
    heapAgreement(name, (action, setup) => run(stackCode(orThrow(programOf(action))), setup)),
  );
}
