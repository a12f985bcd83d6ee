// Generated definitions. Each right side is a generated action, out of which operands have been cut.
import fc from 'fast-check';
import { ActionGenerator, closed } from '../../proofs/generators/actions';
import { Choices } from '../../proofs/generators/choices';
import { richSignature, spelledOut } from '../../proofs/generators/heap-programs';
import { loadLanguage } from '../../semantics/load';
import { semanticSignature } from '../../theories/bundled';
import { entry } from '../../theories/collections';
import { showAction } from '../../theories/notation/print';
import type { Action } from '../../theories/terms/action';
import { hole, withOperands } from '../../theories/terms/build';
import { constructorsOf } from '../../theories/terms/constructors';
import { domainOf } from '../../theories/terms/domain';
import { command, sameSort, showSort } from '../../theories/terms/sort';
import { ifPossible } from '../../theories/text/possible';
import { sourceOf } from '../../theories/text/source';

function heapDeclarations(): string[] {
  const alternatives = richSignature()
    .domains.flatMap(({ letter }) => constructorsOf(letter))
    .map(
      ({ name, fields }) => name + (fields && `(${Array.from(fields, (field) => domainOf(field).name).join(', ')})`),
    );
  return ['uses Prelude', `data Any = ${alternatives.join(' | ')}`];
}

/** The text of a definition, from so many actions. Those that the notation cannot spell are left out. */
export function generatedDefinition(seed: number, actions: number, heap: boolean): string {
  const sorts = new Map([[showSort(command), 'Cmd']]);
  const sortName = (action: Action) =>
    entry(sorts, showSort(action), () => `Sort${String(sorts.size).replace(/\d/g, (digit) => 'abcdefghij'[+digit])}`);
  let constructs = 0;

  function equationsOf(root: Action, choices: Choices): string[] {
    const [operands, others]: string[][] = [[], []];
    const cut = (action: Action): Action => {
      if (action === root || action.free.size + action.calls.size > 0 || !choices.rarely(4))
        return withOperands(action, action.operands.map(cut));
      const name = `${sortName(action)}${operands.length + 1}`;
      operands.push(sameSort(action, command) && choices.rarely(3) ? `${name},* ;` : name);
      others.push(...equationsOf(action, choices));
      return hole(name, action);
    };
    const right = showAction(cut(root));
    return [`${sortName(root)} [[ k${++constructs} ${operands.join(' ')} ]] = ${right}`, ...others];
  }

  const text = (equations: readonly string[]) =>
    [
      'language Generated',
      ...(heap ? heapDeclarations() : []),
      ...[...sorts].map(([sort, name]) => `sort ${name} : ${sort}`),
      'program Cmd',
      ...equations,
    ].join('\n');
  const decisions = fc.noBias(fc.uint32Array({ minLength: 600, maxLength: 600 }));
  const equations = fc.sample(decisions, { seed, numRuns: actions }).flatMap((made) => {
    const choices = new Choices([...made]);
    const action = new ActionGenerator(choices, heap ? richSignature() : semanticSignature).action(command, closed, 5);
    const own = equationsOf(heap ? spelledOut(action) : action, choices);
    return ifPossible(() => loadLanguage(sourceOf('generated.sem', text(own)))) ? own : [];
  });
  return text(equations);
}
