// Whatever is shown here reads back.
import { entry } from '../collections';
import { quote } from '../text/quoting';
import { sourceOf, type Annotate } from '../text/source';
import { visit } from '../traverse';
import { namePattern, Scanner } from './scan';
import { isCase, isVariable, type Atom, type Block, type KidVariable, type Statement } from './term';
import { isReserved } from './words';

const deepestIndent = 40;

/** Whether a word reads as a variable of that very name. */
function usable(word: string): boolean {
  return !isReserved(word) && new Scanner(sourceOf('', word)).peek().text === word;
}

export function showConstant(atom: Exclude<Atom, KidVariable>): string {
  return atom === true ? 'True' : atom === false ? 'False' : typeof atom === 'bigint' ? String(atom) : atom.name;
}

/** Gives every variable a name of its own, and keeps to it, so that one printer can show a series of terms. */
export class Printer {
  private readonly names = new Map<KidVariable, string>();
  private readonly taken = new Set<string>();
  private readonly stems = new Map<string, { readonly stem: string; count: number }>();

  constructor(private readonly annotate: Annotate = (code) => code) {}

  private name(named: KidVariable): string {
    return entry(this.names, named, () => {
      const family = entry(this.stems, named.name, () => {
        const stem = new RegExp(namePattern.source, 'u').exec(named.name)?.[0] ?? 't';
        return { stem: usable(stem) ? stem : `_${stem}`, count: 0 };
      });
      let name = family.stem;
      while (this.taken.has(name)) name = family.stem.replace(/\??$/, `_${++family.count}$&`);
      this.taken.add(name);
      return name;
    });
  }

  private atoms(atoms: readonly Atom[]): string {
    return atoms.map((atom) => (isVariable(atom) ? this.name(atom) : showConstant(atom))).join(', ');
  }

  private statementParts(statement: Statement, depth: number): Pending[] {
    const { targets, form, atoms, blocks, annotations: { inline, peel, unroll, label } = {} } = statement;
    const opening = [
      targets.length === 0 ? '' : `${this.atoms(targets)} = `,
      inline ? '@inline ' : '',
      peel ? `@peel(${peel}) ` : '',
      unroll ? `@unroll(${unroll}) ` : '',
    ].join('');
    const [first, second] = blocks.map((block) => ({ block, depth: depth + 1 }));
    if (form === 'atoms') return [opening + this.atoms(atoms)];
    if (form === 'block') return [opening, { ...first, whole: true }];
    if (form === 'lambda') return [`${opening}lambda (${this.atoms(blocks[0].parameters)}). `, first];
    if (isCase(statement)) return [`${opening}${form}(${this.atoms(atoms)}, `, first, ', ', second, ')'];
    if (form === 'Top_s' || form === 'Store_error') return [form];
    const head = form === 'Apply_i' ? `Apply_${atoms.length - 2}` : form === 'Do' ? `Do ${quote(label ?? '')} ` : form;
    return [`${opening}${head}(${this.atoms(atoms)})`];
  }

  private blockParts({ statements, results }: Block, depth: number, outermost: boolean): Pending[] {
    // The names that a block binds are given out first, so that outer variables keep theirs.
    for (const { targets } of statements) this.atoms(targets);
    const line = `\n${' '.repeat(Math.min(2 * depth, deepestIndent))}`;
    const given = this.atoms(results);
    if (statements.length === 0 && results.length === 0) return ['{ }'];
    if (statements.length === 0) return [outermost || results.length > 1 ? `{ in ${given} }` : given];
    const parts: Pending[] = [outermost ? '{ ' : `{${line}`];
    statements.forEach((statement, i) => parts.push(i === 0 ? '' : `;${line}`, { statement, depth }));
    parts.push(results.length === 0 ? ' }' : `${line}in ${given} }`);
    return parts;
  }

  private text(root: Pending): string {
    const pieces: string[] = [];
    visit(root, (part) => {
      if (typeof part === 'string') return (pieces.push(part), []);
      if ('block' in part) return this.blockParts(part.block, part.depth, part.whole === true);
      return this.statementParts(part.statement, part.depth).map((own) =>
        typeof own === 'string' ? this.annotate(own, part.statement.at) : own,
      );
    });
    return pieces.join('');
  }

  program(block: Block): string {
    return this.text({ block, depth: 1, whole: true });
  }

  statement(statement: Statement): string {
    return this.text({ statement, depth: 0 });
  }
}

type Pending =
  | string
  | { readonly statement: Statement; readonly depth: number }
  | { readonly block: Block; readonly depth: number; readonly whole?: boolean };

export function showKid(program: Block): string {
  return new Printer().program(program);
}
