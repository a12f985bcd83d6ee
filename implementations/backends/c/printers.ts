import { entry } from '../../../theories/collections';
import { domainOf, type Letter } from '../../../theories/terms/domain';
import { representationOf } from '../../installed';
import { identifier } from '../identifiers';
import { piece, type CContext, type Piece } from './context';
import { preamble } from './runtime';

const decimal = piece(preamble)`
static inline const char *decimal(Z value) {
  static char digits[24];
  snprintf(digits, sizeof digits, "%lld", value);
  return digits;
}`;

const printers = new Map<Letter, Piece>();

/** The name of a function from a word of this domain to the text that a run prints for it. */
export function printerOf(domain: Letter, { need }: CContext): string {
  const name = `show_${identifier(domainOf(domain).name, domain.charCodeAt(0))}`;
  const text = `static const char *${name}(Z word) { return ${representationOf(domain).c('word')}; }`;
  need(entry(printers, domain, () => ({ needs: text.includes('decimal(') ? [decimal] : [preamble], text })));
  return name;
}
