// GCC's time at -O2 grows quickly with the loops in a function. At -O1 it takes a third of that, and such code is no slower.
import type { RegisterStatement } from '../statement';
import { piece, type CContext } from './context';

const most = { loops: 100, statements: 10_000 };

const huge = piece()`
#if defined __GNUC__ && !defined __clang__ && defined __OPTIMIZE__
#define HUGE_ROUTINE __attribute__((optimize("O1", "no-unroll-loops")))
#else
#define HUGE_ROUTINE
#endif`;

/** What goes before the definition of a function with these statements. One that has been `split` must stay apart. */
export function effortFor(statements: readonly RegisterStatement[], split: boolean, { need }: CContext): string {
  const loops = statements.filter(({ kind }) => kind === 'loop').length;
  if (!split && loops <= most.loops && statements.length <= most.statements) return '';
  need(huge);
  return split ? 'HUGE_ROUTINE __attribute__((noinline)) ' : 'HUGE_ROUTINE ';
}
