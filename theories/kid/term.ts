// Kid's terms. Every operand is an atom, and a variable is its own identity, so substitution never captures.
import type { Span } from '../text/source';
import { recurse, type Recursive } from '../traverse';
import { primitiveOf, type Constant, type PrimitiveName } from './primitives';

export interface KidVariable {
  readonly kind: 'variable';
  /** Only a hint for the printer. */
  readonly name: string;
  /** Later variables have larger serials. */
  readonly serial: number;
}

/** The paper's simple expression. */
export type Atom = KidVariable | Constant | bigint | boolean;

/** What stands on the right of a binding. A lambda and a block have one block, and a case has two. */
export type Constructor = PrimitiveName | 'atoms' | 'block' | 'lambda' | 'Bool_case' | 'List_case';

export interface Annotations {
  /** The paper's underlined lambda. */
  readonly inline?: boolean;
  readonly peel?: number;
  readonly unroll?: number;
  /** The text of the action that a `Do` stands for. */
  readonly label?: string;
}

/** `targets = form(atoms, blocks)`. A command has no targets. */
export interface Statement {
  readonly targets: readonly KidVariable[];
  readonly form: Constructor;
  readonly atoms: readonly Atom[];
  readonly blocks: readonly Block[];
  readonly at: Span | undefined;
  readonly annotations?: Annotations;
}

/** The order of its statements means nothing. Only the body of a lambda has parameters. */
export interface Block {
  readonly parameters: readonly KidVariable[];
  readonly statements: readonly Statement[];
  readonly results: readonly Atom[];
}

const none: readonly never[] = [];
let serials = 0;

export function nextSerial(): number {
  return serials++;
}

/** The serial that the next variable will have. */
export function serialSoFar(): number {
  return serials;
}

export function variable(name: string): KidVariable {
  return { kind: 'variable', name, serial: nextSerial() };
}

/** New variables, named after others. */
export function copies(variables: readonly KidVariable[]): KidVariable[] {
  return variables.map(({ name }) => variable(name));
}

export function isVariable(atom: Atom): atom is KidVariable {
  return typeof atom === 'object' && atom.kind === 'variable';
}

export function binding(
  targets: readonly KidVariable[],
  form: Constructor,
  atoms: readonly Atom[],
  blocks: readonly Block[] = none,
  at?: Span,
): Statement {
  return { targets, form, atoms, blocks, at, annotations: undefined };
}

/** A statement with some parts changed. */
export function altered(original: Statement, changes: Partial<Omit<Statement, 'form' | 'at'>>): Statement {
  const { targets = original.targets, atoms = original.atoms, blocks = original.blocks } = changes;
  const { form, at } = original;
  return { targets, form, atoms, blocks, at, annotations: changes.annotations ?? original.annotations };
}

export function block(
  statements: readonly Statement[],
  results: readonly Atom[],
  parameters: readonly KidVariable[] = none,
): Block {
  return { parameters, statements, results };
}

export function isCase({ form }: Statement): boolean {
  return form === 'Bool_case' || form === 'List_case';
}

export function isPure({ form }: Statement): boolean {
  return primitiveOf(form)?.pure === true;
}

export function atomKey(atom: Atom): string {
  return typeof atom !== 'object' ? String(atom) : atom.kind === 'variable' ? `v${atom.serial}` : atom.name;
}

/** Two pure statements with one key give the same values. */
export function expressionKey({ form, atoms, targets }: Statement): string {
  const keys = atoms.map(atomKey);
  return `${targets.length}${form} ${(primitiveOf(form)?.commutes ? keys.sort() : keys).join(' ')}`;
}

/** Visits every block, outermost first, with the statement that holds it. */
export function eachBlock(root: Block, see: (block: Block, owner: Statement | undefined) => void): void {
  const [pending, owners]: [Block[], (Statement | undefined)[]] = [[root], [undefined]];
  for (let current = pending.pop(); current !== undefined; current = pending.pop()) {
    see(current, owners.pop());
    for (let i = current.statements.length - 1; i >= 0; i--) {
      const owner = current.statements[i];
      for (let j = owner.blocks.length - 1; j >= 0; j--) {
        pending.push(owner.blocks[j]);
        owners.push(owner);
      }
    }
  }
}

/** The variables that a block uses and does not bind. */
export function freeVariables(root: Block): KidVariable[] {
  const bound = new Set<Atom>();
  const used = new Set<Atom>();
  eachBlock(root, ({ parameters, statements, results }) => {
    for (const parameter of parameters) bound.add(parameter);
    for (const { targets, atoms } of statements) {
      for (const target of targets) bound.add(target);
      for (const atom of atoms) used.add(atom);
    }
    for (const result of results) used.add(result);
  });
  return [...used].filter(isVariable).filter((atom) => !bound.has(atom));
}

/**
 * `RB[E][X / Z]`: a copy with new bound variables. A parameter for which `given` has an argument is replaced by it,
 * and is a parameter no longer.
 */
export function instance(root: Block, given: (position: number) => Atom | undefined): Block {
  const replaced = new Map<Atom, Atom>();
  const renamed = (old: KidVariable): KidVariable => {
    const copy = variable(old.name);
    replaced.set(old, copy);
    return copy;
  };
  const replace = (atom: Atom): Atom => replaced.get(atom) ?? atom;

  function* copy(original: Block, kept = original.parameters): Recursive<Block> {
    const parameters = kept.map(renamed);
    const targets = original.statements.map((statement) => statement.targets.map(renamed));
    const statements: Statement[] = [];
    for (const [i, statement] of original.statements.entries()) {
      const blocks: Block[] = [];
      for (const inner of statement.blocks) blocks.push(yield copy(inner));
      statements.push(altered(statement, { targets: targets[i], atoms: statement.atoms.map(replace), blocks }));
    }
    return block(statements, original.results.map(replace), parameters);
  }

  const kept = root.parameters.filter((parameter, position) => {
    const argument = given(position);
    if (argument !== undefined) replaced.set(parameter, argument);
    return argument === undefined;
  });
  return recurse(copy(root, kept));
}
