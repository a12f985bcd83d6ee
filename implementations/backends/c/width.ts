// An executable cannot widen its arrays as it runs. So they are narrow only if range analysis shows that all that is stored fits.
import { present } from '../../../theories/collections';
import { isHidden } from '../../../theories/terms/action';
import type { Width } from '../../runtime/arrays';
import type { StackProgram } from '../../stack/code';
import { factsOf } from '../facts';
import { frequencyAt, loopsOf } from '../loops';
import { statementsOf } from '../registers';
import { cellsByUse } from '../statement';
import { Units, type CodeUnit } from '../unit';
import { elementRanges, widthFor } from '../widths';

const mostCells = 32;

/** The width for all that a routine stores, if what it fetches has a given width. */
function storedBy(program: StackProgram, units: Units, { from, to }: CodeUnit, width: Width): Width {
  const [{ statements }, loops] = [statementsOf(program, from, to), loopsOf(program)];
  const facts = factsOf(statements, {
    mayAssume: () => false,
    elements: () => elementRanges[width],
    cells: new Map(cellsByUse(statements, ({ address }) => frequencyAt(loops, address)).slice(0, mostCells)),
    loopEnd: (address) => present(loops.ends.get(address)),
    cellsWrittenBy: (routine) => units.effectOf(routine).written,
  });
  return statements.reduce<Width>((widest, statement, i) => {
    if (statement.kind !== 'primitive' || statement.primitive.operator.subject !== 'array') return widest;
    const own = !statement.primitive.subscripts ? 8 : statement.to ? widest : widthFor(facts[i].ranges[1]);
    return own > widest ? own : widest;
  }, width);
}

/** One width serves all the arrays. An argument may set an element of any that is not hidden, to any value. */
export function widthOf(program: StackProgram): Width {
  if (program.heap || program.arrays.length === 0 || !program.arrays.every(isHidden)) return 8;
  const units = new Units(program);
  const routines = [units.routine(0), ...units.calledBy(units.routine(0))];
  const suffices = (width: Width): boolean => routines.every((unit) => storedBy(program, units, unit, width) === width);
  return suffices(1) ? 1 : suffices(4) ? 4 : 8;
}
