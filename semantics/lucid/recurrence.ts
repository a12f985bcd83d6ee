import { Span } from '../../theories/text/source';
import { applies, Flat, type FlatTerm, type StreamVariable } from './flat';
import { isStrict } from './syntax/tree';
import { sharesInput } from './turns';

/** A search that gives up costs speed and nothing else. */
const mostTerms = 64;

/** The terms whose values at the same time a term cannot do without. */
function needed(term: FlatTerm): readonly FlatTerm[] {
  if (term.kind === 'variable') return [term.variable.term];
  if (term.kind === 'operation' && isStrict(term.operator)) return term.operands;
  return applies(term, 'if') ? [term.operands[0]] : applies(term, 'attime') ? [term.operands[1]] : [];
}

/** Whether each value of a variable is sure to need the one before. They can then be computed from the earliest up. */
function isRecurrence(variable: StreamVariable): boolean {
  if (!applies(variable.term, 'fby')) return false;
  const terms = [variable.term.operands[1]];
  for (const term of terms) {
    if (term === variable.term) return true;
    if (terms.length < mostTerms) terms.push(...needed(term));
  }
  return false;
}

/** Where those variables are defined. With several inputs there are none, since the order of demand matters. */
export function recurrencesIn(flat: Flat): Set<Span> {
  return new Set(sharesInput(flat) ? [] : flat.variables.filter(isRecurrence).map(({ at }) => at));
}
