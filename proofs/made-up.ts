import { isHidden, type Operation } from '../theories/terms/action';
import type { TokenValue } from '../theories/terms/fill';

/**
 * Whether a definition or the compiler put a `#` in an operation's subject. One that a token of the program spells, which
 * has a position, or that stands in a name written as one quoted text, is the user's.
 */
export function isMadeUp({ indices }: Operation): boolean {
  const isUsers = ({ at, quoted, owned }: TokenValue): boolean =>
    !owned && (at !== undefined || (quoted && indices.length === 1));
  return indices.some((piece) => isHidden(piece.text) && !isUsers(piece));
}
