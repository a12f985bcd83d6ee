// Closures that the prover can see into. One is a term, made of its body's shape and of all that the body depends on.
import { entry, lookUp } from '../../theories/collections';
import { closed, perform, type Perform } from '../../theories/model/step';
import type { Action } from '../../theories/terms/action';
import { domainOf, type Letter } from '../../theories/terms/domain';
import { freeVariables } from '../../theories/terms/substitute';
import type { Value } from '../../theories/terms/value';
import { fold } from '../../theories/traverse';
import type { SymbolicEnvironment, SymbolicScope } from './configuration';
import type { Term, Terms } from './terms';

/** A closure may come to enact itself, so after this many the rest are unknown actions. */
const mostEnacted = 200;

interface Opened {
  readonly body: Action;
  readonly captured: number;
}

export class TransparentClosures {
  private readonly numbers = new Map<unknown, number>();
  private readonly made = new Map<Term, Opened>();
  private enacted = 0;

  constructor(private readonly terms: Terms) {}

  make(domain: Letter, body: Action, captured: readonly Term[], { values }: SymbolicEnvironment, visible: Term): Term {
    const free = freeVariables(body).map(
      (x) => lookUp(values, x.name) ?? this.terms.symbol(`variable ${x.name}`, x.domain),
    );
    const term = this.terms.symbol(`closure ${this.shapeOf(body)}`, domain, [visible, ...captured, ...free]);
    this.made.set(term, { body, captured: captured.length });
    return term;
  }

  arityOf(closure: Term): number | undefined {
    const opened = this.made.get(closure);
    return opened && opened.body.source.length - opened.captured;
  }

  /** The body on its arguments, in the scope `outermost`; and the variables that it sees. */
  enact(
    [closure, ...given]: readonly Term[],
    outermost: SymbolicScope,
  ): [Perform<Term, SymbolicScope>, Term] | undefined {
    const opened = this.made.get(closure);
    if (opened === undefined || ++this.enacted > mostEnacted) return undefined;
    const [visible, ...kept] = closure.operands;
    const environment = freeVariables(opened.body).reduce<SymbolicEnvironment>(
      (inner, { name }, i) => ({ ...inner, values: { name, item: kept[opened.captured + i], outer: inner.values } }),
      closed(outermost),
    );
    return [perform(opened.body, [...kept.slice(0, opened.captured), ...given], environment), visible];
  }

  private number(item: unknown): number {
    return entry(this.numbers, item, () => this.numbers.size);
  }

  /** The same number for two terms only if they are the same but for where they were written. */
  private shapeOf(root: Action | Value): number {
    return fold<Action | Value, number>(
      root,
      ({ operands }) => operands,
      (term, operands) => {
        const fields = Object.entries(term).map(([key, field]) => {
          if (key === 'operator') return this.number(field);
          if (key === 'datum' && 'domain' in term) return domainOf(term.domain).show(field);
          if (key === 'value' || key === 'values') return [field].flat().map((value) => this.shapeOf(value));
          return ['at', 'operands', 'free', 'calls'].includes(key) ? key : [key, field];
        });
        return this.number(JSON.stringify([fields.map((field) => JSON.stringify(field)).sort(), operands]));
      },
    );
  }
}
