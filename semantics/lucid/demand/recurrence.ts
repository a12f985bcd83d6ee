import { applies, type FlatTerm, type StreamVariable } from '../flat';

/** A search that gives up costs speed and nothing else. */
const mostTerms = 64;

/** The terms whose values at the same time a term cannot do without. */
function needed(term: FlatTerm): readonly FlatTerm[] {
  if (term.kind === 'variable') return [term.variable.term];
  if (term.kind !== 'operation' || applies(term, 'and', 'or', 'first', 'next', 'fby', 'asa', 'latest', 'latest^-1'))
    return [];
  return applies(term, 'if') ? [term.operands[0]] : applies(term, 'attime') ? [term.operands[1]] : term.operands;
}

/** Whether each value of a variable is sure to need the one before. They can then be computed from the earliest up. */
export function isRecurrence(variable: StreamVariable): boolean {
  if (!applies(variable.term, 'fby')) return false;
  const terms = [variable.term.operands[1]];
  for (const term of terms) {
    if (term === variable.term) return true;
    if (terms.length < mostTerms) terms.push(...needed(term));
  }
  return false;
}
