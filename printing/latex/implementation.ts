// Named actions and implementations, like Mosses's Table 7.
import type { Implementation, WrittenTheory } from '../../theories/abstract/theory';
import type { NamedAction } from '../../theories/notation/expand';
import type { Signature } from '../../theories/signature';
import { aligned, macro, row, type Table } from './document';
import { prose } from './escape';
import { formula } from './notation';
import { writtenAction, writtenRow, writtenText } from './written';

export function namedLines(actions: readonly NamedAction[]): string[] {
  const lines = actions.map((action) => {
    const [left, right] = writtenAction(action).map((text) => formula(text, false, action.home.signature));
    return row(left, '{=}', right);
  });
  return lines.length === 0 ? [] : [macro('semheading', 'named actions'), ...aligned(lines)];
}

export function implementationTable(theory: WrittenTheory, implementation: Implementation): Table {
  const { name, rows, target, invariants, actions } = implementation;
  const typeset = (text: string, words: Signature, value = false): string => formula(text, value, words);
  const equations = [...rows.values()].map((each) => {
    const { map, left, right } = writtenRow(each);
    return row(macro('semapply', map, typeset(left, theory, each.pattern.ofValue)), '{=}', typeset(right, target));
  });
  const stated = invariants.map(({ at }) =>
    macro('semline', typeset(writtenText(at).replace(/^invariant /, ''), target, true)),
  );
  const [source, into] = [theory.name, target.name].map((text) => prose(text).replace(/'$/, () => "$'$"));
  return {
    caption: `${prose(name)}: an implementation of ${source} by ${into}`,
    lines: [
      ...namedLines(actions),
      macro('semheading', 'equations'),
      ...aligned(equations),
      ...(stated.length === 0 ? [] : [macro('semheading', 'invariants'), ...stated]),
    ],
  };
}
