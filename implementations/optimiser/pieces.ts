// A long sequence is optimised a piece at a time. Little is known across hundreds of statements anyway, and what the passes
// make for a piece is then garbage while it is young, which halves their time.
import type { Action } from '../../theories/terms/action';
import { sequenceOf } from '../../theories/terms/build';
import { command, sameSort } from '../../theories/terms/sort';
import { visit } from '../../theories/traverse';

/** In nodes. */
const sizes = { long: 40_000, piece: 4000 };

const divides = ({ kind, operands, size }: Action): boolean =>
  kind === 'sequence' && size > sizes.piece / 4 && sameSort(operands[0], command);

/** Actions that, one after another, are the given one. All but the last are commands. */
export function piecesOf(action: Action): Action[] {
  if (action.size < sizes.long || action.source !== '' || action.free.size + action.calls.size > 0) return [action];
  const pieces: Action[] = [];
  let [parts, size]: [Action[], number] = [[], 0];
  visit(action, (part) => {
    if (divides(part)) return part.operands;
    if (size >= sizes.piece) {
      pieces.push(sequenceOf(parts));
      [parts, size] = [[], 0];
    }
    parts.push(part);
    size += part.size;
    return [];
  });
  return [...pieces, sequenceOf(parts)];
}
