import { present } from '../collections';
import type { Action, Index } from '../terms/action';
import { reversed, type Domains, type Sort } from '../terms/sort';
import type { Value, Variable } from '../terms/value';
import type { ValueOperator } from '../terms/value-operators';
import { reject } from '../text/diagnostic';
import type { Aspect, CountForm, DomainsForm, Form } from './forms';

/** What the metavariables of a law, or the operands of an equation, stand for. */
export interface Assignment {
  /** `A`, `Cmd1`. An action's free variables are captured by the binders around its name. */
  readonly actions?: ReadonlyMap<string, Action>;
  /** `V`, `Int` */
  readonly values?: ReadonlyMap<string, Value>;
  /** `X` */
  readonly variables?: ReadonlyMap<string, Variable>;
  /** `Y`: the name and sort of an action variable. */
  readonly recursions?: ReadonlyMap<string, Sort & { readonly name: string }>;
  /** `Id` */
  readonly names?: ReadonlyMap<string, Index>;
  /** `n` */
  readonly counts?: ReadonlyMap<string, number>;
  /** `aop2`, in the table of an implementation. */
  readonly operators?: ReadonlyMap<string, ValueOperator>;
  /** The repeated and optional parts of a pattern, for braces to go through. */
  readonly parts?: readonly RepeatedPart[];
  /** The sort of what a parameter of a named action stands for. */
  readonly sortOf?: (term: Form) => Sort;
}

export interface RepeatedPart {
  /** With those of the parts within it. */
  readonly operands: readonly string[];
  readonly repetitions: readonly Assignment[];
  /**
   * Lets a caller find braces again in the result. It is asked at each pair, and told whether that has `...`. What it
   * gives is put around the whole, and around each repetition and then the `else`, by their numbers.
   */
  readonly marker?: (nests: boolean) => (step: number | 'whole', action: Action) => Action;
}

export function countIn({ name, offset, at }: CountForm, assignment: Assignment): number {
  if (name === undefined) return offset;
  return offset + (assignment.counts?.get(name) ?? reject(`${name} stands for a count only in a law`, at));
}

function aspect({ of, name, at, named, term }: Aspect, assignment: Assignment): Domains {
  if (term !== undefined) return present(assignment.sortOf)(term)[of === 'domain' ? 'target' : of];
  if (of === 'domain') return (assignment.values?.get(name) ?? assignment.variables?.get(name))?.domain ?? named;
  const sort = assignment.actions?.get(name) ?? assignment.recursions?.get(name);
  return sort?.[of] ?? reject(`${name} is not an action here, so it has no ${of}`, at);
}

export function domainsIn({ parts }: DomainsForm, assignment: Assignment): Domains {
  const spelled = parts.map((part) => {
    if (typeof part === 'string') return part;
    const domains = aspect(part, assignment);
    return part.reverse ? reversed(domains) : domains;
  });
  return spelled.join('');
}
