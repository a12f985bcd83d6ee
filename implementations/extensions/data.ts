import { last } from '../../theories/collections';
import { Data, makerIn, otherConstructor } from '../../theories/extensions/data';
import { impossibly } from '../../theories/extensions/escapes';
import { operatorsOf, type DataOperator } from '../../theories/terms/constructors';
import { cLayout } from '../backends/c/data';
import { jsLayout } from '../backends/js/data';
import type { HeapText } from '../heap-code';
import { implementOnHeap, type Expansion } from '../implementation';
import { duplicate, exchange } from '../stack/code';
import { addShuffle, dropValues } from '../stack/shuffles';

export function constructorCode({ maker, role }: DataOperator): HeapText {
  const by =
    (layoutOf: typeof jsLayout): HeapText['js'] =>
    (site, ...operands) => {
      const { make, test, field } = layoutOf(site, maker);
      return role === 'make' ? make(operands) : role === 'test' ? test(operands[0]) : field(operands[0], role);
    };
  return { js: by(jsLayout), c: by(cLayout), tests: role === 'test' ? [maker.domain] : [] };
}

/** What cannot happen need not be tested for. */
function opening(message: string, possible: boolean): Expansion {
  return {
    emit: (action, position, drafting) => {
      const [{ test, fields }, { code }, { at }] = [operatorsOf(makerIn(action)), position.draft, action];
      if (possible || !drafting.trusting) {
        const [other, own] = [drafting.label(), drafting.label()];
        code.push(duplicate);
        drafting.compute(test, position, at);
        code.push({ op: 'unless', label: other }, { op: 'jump', label: own }, { op: 'label', label: other });
        code.push({ op: 'fault', message, shown: '', at }, { op: 'label', label: own });
      }
      for (const field of fields.slice(0, -1)) {
        code.push(duplicate);
        drafting.compute(field, position, at);
        code.push(exchange);
      }
      if (fields.length === 0) dropValues(code, 1);
      else drafting.compute(last(fields), position, at);
    },
  };
}

export const dataCode = implementOnHeap(Data, {
  constructors: (operator) => constructorCode(operator as DataOperator),
  caseOf: {
    emit: (action, position, drafting) => {
      position.draft.code.push(duplicate);
      drafting.compute(operatorsOf(makerIn(action)).test, position, action.at);
      addShuffle(position.draft.code, exchange);
    },
  },
  from: opening(otherConstructor, true),
  as: opening(impossibly(otherConstructor), false),
});
