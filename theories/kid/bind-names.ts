import { entry } from '../collections';
import { rejection, type Diagnostic } from '../text/diagnostic';
import type { Span } from '../text/source';
import { nameHint } from '../text/wording';
import { recurse, type Recursive } from '../traverse';
import { altered, block, isVariable, type Atom, type Block, type KidVariable, type Statement } from './term';

/** Where each name was written. The reader makes one variable for each occurrence. */
export type Occurrences = Map<KidVariable, Span>;

/** Points each use of a name to its nearest binder. A binding holds throughout its block, before it as well. */
export function bindNames(root: Block, occurrences: Occurrences, errors: Diagnostic[]): Block {
  const visible = new Map<string, KidVariable[]>();

  function declare(binders: readonly KidVariable[], place: string): KidVariable[] {
    const written = binders.filter((binder) => occurrences.has(binder));
    const names = new Set<string>();
    for (const binder of written) {
      if (names.has(binder.name))
        errors.push(rejection(`${binder.name} is bound twice in one ${place}`, occurrences.get(binder)));
      names.add(binder.name);
      entry(visible, binder.name, () => []).push(binder);
    }
    return written;
  }

  function use(atom: Atom): Atom {
    if (!isVariable(atom) || !occurrences.has(atom)) return atom;
    const binder = visible.get(atom.name)?.at(-1);
    if (binder !== undefined) return binder;
    const names = (): string[] => [...visible].filter(([, binders]) => binders.length > 0).map(([name]) => name);
    const near = nameHint(atom.name, () => [...names(), 'True', 'False', 'Nil', 'Error'], errors.length);
    errors.push(rejection(`unbound variable ${atom.name}${near}`, occurrences.get(atom)));
    return atom;
  }

  function* bind({ parameters, statements, results }: Block): Recursive<Block> {
    const targets = statements.flatMap((statement) => statement.targets);
    const declared = declare(parameters, 'lambda').concat(declare(targets, 'block'));
    const bound: Statement[] = [];
    for (const statement of statements) {
      const atoms = statement.atoms.map(use);
      const blocks: Block[] = [];
      for (const inner of statement.blocks) blocks.push(yield bind(inner));
      bound.push(altered(statement, { atoms, blocks }));
    }
    const whole = block(bound, results.map(use), parameters);
    for (const { name } of declared) visible.get(name)?.pop();
    return whole;
  }

  return recurse(bind(root));
}
