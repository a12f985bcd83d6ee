// What the build stores of a bundled language must be just what its text gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { preparationFrom } from '../../compiler/prepared/equations';
import { deriveAction } from '../../implementations/derive';
import { fittingSide, lengthsToTry, operandSorts } from '../../semantics/equation';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { outlineOf, withoutProcedures } from '../../semantics/outline';
import type { Action } from '../../theories/terms/action';
import { sourceOf } from '../../theories/text/source';
import { partsOf } from '../../theories/traverse';
import { root } from '../support/cli';

const stored = () => preparationFrom((name) => readFileSync(join(root, 'dist', 'prepared', `${name}.txt`)));

/** All but origins. Operators and constructors go by identity, since two may have one name. */
function spelling() {
  const numbers = new Map<unknown, number>();
  const numberOf = (it: unknown) => numbers.get(it) ?? numbers.set(it, numbers.size).get(it);
  const spelled = (it: unknown): unknown => {
    if (typeof it !== 'object' || it === null) return Object.is(it, -0) ? '-0' : `${typeof it} ${it}`;
    if (it instanceof Set || Array.isArray(it)) return [...it].map(spelled);
    const fields = Object.entries(it).filter(([key, part]) => part !== undefined && !['at', 'integer'].includes(key));
    return fields.sort().map(([key, part]) => {
      if (key === 'annotation') return [part.source, part.target];
      return key === 'operator' || key === 'maker' ? numberOf(part) : [key, spelled(part)];
    });
  };
  return (action?: Action) =>
    action && partsOf(action).map((part) => JSON.stringify(spelled({ ...part, operands: [] })));
}

// These letters were allotted in another order than the build's.
test.each(['mincaml', 'lucid', 'tiger', 'lox', 'lambda'])('the stored equations of %s', (name) => {
  const [dynamic, preparation, spelled] = [loadLanguage(bundledDefinition(name)), stored(), spelling()];
  for (const language of dynamic.statics ? [dynamic, dynamic.statics.language] : [dynamic]) {
    for (const construct of language.constructs.filter(({ unrolled }) => !unrolled)) {
      for (const length of lengthsToTry(construct, language)) {
        const sorts = operandSorts(construct, language, length);
        const [found, rightSide] = [preparation(language, construct, sorts), fittingSide(construct, language, sorts)];
        expect(spelled(found?.rightSide())).toEqual(spelled(rightSide));
        if (rightSide === undefined || construct.isStatic) continue;
        expect(spelled(found?.translated?.(deriveAction, []))).toEqual(spelled(deriveAction(rightSide)));
        expect(found?.outline).toEqual(outlineOf(rightSide, construct));
        const unused = outlineOf(rightSide, construct)
          .library.map(([name]) => name)
          .filter((_, i) => i % 2 === 0);
        expect(spelled(found?.translated?.(deriveAction, unused))).toEqual(
          spelled(withoutProcedures(deriveAction(rightSide), unused)),
        );
        expect(found?.constants?.()).toEqual(construct.constants?.() ?? new Map());
      }
    }
  }
});

test("an heir of the same name is not given its parent's", () => {
  const heir = loadLanguage(sourceOf('lambda.sem', 'language Lambda extends lambda'));
  const [construct] = heir.constructs;
  expect(stored()(heir, construct, operandSorts(construct, heir, 1))).toBeUndefined();
});
