// The rules for variables that `let` declares. They make sure that the text alone tells which one a name means.
import { entry, last, present } from '../collections';
import { announce, letVariable, variableDomain } from '../extensions/variables';
import { subjectOf, type Operation } from '../terms/action';
import { showDomains } from '../terms/sort';
import { showPosition } from '../text/source';

interface Variable {
  /** Its `let`, or the `announce` before that. */
  readonly declaration: Operation;
  /** How many scopes lie around it, the outermost being the first. */
  readonly level: number;
}

export class VariableCheck {
  /** For each name, its declarations so far around the current place, innermost last. */
  private readonly visible = new Map<string, Variable[]>();
  private readonly scopes: { readonly names: string[]; readonly isProcedure: boolean }[] = [];

  constructor(private readonly report: (action: Operation, complaint: string, ...notes: string[]) => void) {}

  enter(isProcedure: boolean): void {
    this.scopes.push({ names: [], isProcedure });
  }

  leave(): void {
    for (const name of present(this.scopes.pop()).names) this.visible.get(name)?.pop();
  }

  isDeclared(action: Operation): boolean {
    return (
      this.visible.get(subjectOf(action))?.some(({ declaration }) => declaration.operator === letVariable) ?? false
    );
  }

  names(): string[] {
    return [...this.visible].flatMap(([name, all]) => (all.length > 0 ? name : []));
  }

  check(action: Operation, conditional: boolean): void {
    const [{ operator }, name, level, { names }] = [action, subjectOf(action), this.scopes.length, last(this.scopes)];
    const found = this.visible.get(name)?.at(-1);
    const note = (words: string): string[] =>
      found?.declaration.at ? [`${words} at ${showPosition(found.declaration.at)}.`] : [];
    if (operator === announce || operator === letVariable) {
      if (level === 1 && operator === announce) return;
      if (operator === announce && found?.level === level)
        this.report(action, 'is declared twice in one scope', ...note('The first declaration is'));
      if (level > 1 && conditional)
        this.report(
          action,
          'is declared in a branch, a loop or a catch that has no scope of its own',
          'The definition should put that part in scope(…).',
        );
      names.push(name);
      return void entry(this.visible, name, () => []).push({ declaration: action, level });
    }
    if (found === undefined || found.level === 1) return;
    const [held, used] = [variableDomain(found.declaration), variableDomain(action)];
    if (found.declaration.operator === announce) this.report(action, 'is used in its own declaration');
    else if (this.scopes[found.level]?.isProcedure)
      this.report(
        action,
        'is declared beside this procedure, which may be called before that',
        'The definition should put the procedure in a scope(…) after the let.',
      );
    else if (held !== used)
      this.report(action, `holds ${showDomains(held)}, but is used as ${showDomains(used)}`, ...note('It is declared'));
  }
}
