// Print (section 4.2): what can be seen of a term as it stands, without reducing it.
import { top } from './primitives';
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
import { binding, type Atom, type Block, type Constructor, type Statement } from './term';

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
    if (typeof atom !== 'object' || atom.kind === 'constant') return constantLevel(atom);
    const definition = definitions.get(atom);
    switch (definition?.form) {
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
      default:
        return undefined;
    }
  }
  return results.map((result) => (result === top ? inconsistent : unfold<Atom>(result, levelOf)));
}
