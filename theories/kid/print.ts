// Print (section 4.2): what can be seen of a term as it stands, without reducing it.
import { isStrict, top } from './primitives';
import {
  arrayLevel,
  constantLevel,
  functionLevel,
  inconsistent,
  tupleLevel,
  unfold,
  type Level,
  type Printable,
} from './printable';
import { placeOf, stores } from './rule';
import { canonical } from './sweep';
import { binding, isVariable, type Atom, type Block, type Constructor, type Statement } from './term';

const redexes = ['atoms', 'block', 'Bool_case', 'List_case', 'Ap', 'Apply', 'Apply_pe', 'WLoop', 'FLoop'] as const;
const structural = ['Cons', 'Cons_1', 'Cons_2', 'P_select', 'Bounds', 'Detuple'] as const;
const commands = ['Cons_store_1', 'Cons_store_2', 'P_store', 'Store_error', 'Top_s', 'Do'] as const;
const unseen = [...redexes, ...structural, ...commands];

/** Like a strict primitive, these show nothing until they have been reduced. */
const isUnseen = (form: Constructor): form is (typeof unseen)[number] => unseen.some((other) => other === form);

/** One printable value for each result of a program. */
export function print(program: Block): Printable[] {
  const { statements, results } = canonical(program);
  const definitions = new Map<Atom, Statement>(statements.map((statement) => [statement.targets[0], statement]));
  const written = statements.filter(({ form }) => stores.includes(form));
  const store = new Map(written.map((statement) => [placeOf(statement), statement.atoms.at(-1)]));
  // The paper's lookup would show either of two stores to one place, and Print could then lose what it had shown.
  if (store.size < written.length) return results.map(() => inconsistent);
  const stored = (form: Constructor, ...atoms: Atom[]): Atom | undefined =>
    store.get(placeOf(binding([], form, atoms)));

  function levelOf(atom: Atom): Level<Atom> | undefined {
    if (!isVariable(atom)) return constantLevel(atom);
    const definition = definitions.get(atom);
    if (definition === undefined || isStrict(definition.form) || isUnseen(definition.form)) return undefined;
    switch (definition.form) {
      case 'lambda':
      case 'Apply_i':
        return functionLevel;
      case 'Make_tuple':
        return tupleLevel(definition.atoms);
      case 'Open_cons':
        return { label: 'List', parts: [stored('Cons_1', atom), stored('Cons_2', atom)] };
      case 'I_array': {
        const bounds = definitions.get(definition.atoms[0]);
        const limits = bounds?.form === 'Make_tuple' ? bounds.atoms : undefined;
        return arrayLevel(definition.atoms[0], limits, (index) => stored('P_select', atom, index));
      }
    }
  }
  return results.map((result) => (result === top ? inconsistent : unfold<Atom>(result, levelOf)));
}
