// An equation that names an operand twice doubles the program at each level of nesting. Where that matters, the operand
// becomes a procedure, which the law `call` of Scope shows to mean the same.
import { entry } from '../theories/collections';
import { close } from '../theories/extensions/closures';
import { catching } from '../theories/extensions/escapes';
import { call, declarationsIn, opensScope, procedure, scope } from '../theories/extensions/scope';
import { hasHole, isOperation, subjectOf, type Action, type Origin } from '../theories/terms/action';
import { hole, named, operation, sequence, withOperands } from '../theories/terms/build';
import { command } from '../theories/terms/sort';
import { subjectsIn } from '../theories/terms/subjects';
import { fold, operandsOf, visit } from '../theories/traverse';

/** A place where a right side names an operand. `scope(Cmd)` counts as one, for a procedure's body is a scope too. */
export interface Mention {
  readonly action: Action;
  /** The bodies of the scopes around it, outermost first. The right side itself counts as one. */
  readonly scopes: readonly Action[];
  /** False in an invariant, say, whose operand has no code. */
  readonly performed: boolean;
  readonly inClosure?: boolean;
}

export function mentionsIn(rightSide: Action): Map<string, Mention[]> {
  const mentions = new Map<string, Mention[]>();
  visit<Mention>({ action: rightSide, scopes: [rightSide], performed: true }, (mention) => {
    const { action, scopes, performed } = mention;
    const inner = action.kind === 'operation' && action.operator === scope ? action.operands[0] : action;
    if (inner.kind === 'hole') return (entry(mentions, inner.name, () => []).push(mention), []);
    // A whole library may lie in one equation, and has few holes or none.
    if (isOperation(action, procedure) && !hasHole(action)) return [];
    const opens = opensScope(action);
    const performs = performed && (opens || action.kind !== 'operation' || action.operator === catching);
    return action.operands.map((operand) => ({
      action: operand,
      scopes: opens ? [...scopes, operand] : scopes,
      performed: performs,
      inClosure: mention.inClosure || isOperation(action, close),
    }));
  });
  return mentions;
}

/** In phrases. A call costs a little time, so an operand is copied while it is small, or holds no copies itself. */
const largest = { withCopies: 40, withoutCopies: 500 };

export function worthSharing(size: number, hasCopies: boolean): boolean {
  return size > (hasCopies ? largest.withCopies : largest.withoutCopies);
}

/** How many scopes lie around all the mentions. */
function commonDepth([first, ...others]: readonly Mention[]): number {
  const differs = first.scopes.findIndex((body, i) => others.some(({ scopes }) => scopes[i] !== body));
  return differs < 0 ? first.scopes.length : differs;
}

const leftBy = (body: Action): string[] => declarationsIn(body).flatMap((it) => (it.at?.shared ? [] : subjectOf(it)));

function isFreeIn(name: string, root: Action): boolean {
  let found = false;
  visit(root, (action) => {
    found ||= action.kind === 'operation' && action.operator.subject !== 'text' && subjectOf(action) === name;
    return found || (opensScope(action) && leftBy(action.operands[0]).includes(name)) ? [] : action.operands;
  });
  return found;
}

/** Whether the operand's names mean the same at every mention, and it leaves no declaration behind at any. */
export function canShare(operand: Action, mentions: readonly Mention[], fill: (part: Action) => Action): boolean {
  if (mentions.some(({ performed }) => !performed)) return false;
  // A procedure cannot see the variables around it, and an escape cannot leave a closure.
  if (mentions.some(({ inClosure }) => inClosure) || subjectsIn(operand, 'variable').size > 0) return false;
  if (mentions.some(({ action }) => action.kind === 'hole') && leftBy(operand).length > 0) return false;
  const depth = commonDepth(mentions);
  const rivals = mentions.flatMap(({ scopes }) => scopes.slice(depth).flatMap((body) => leftBy(fill(body))));
  return !rivals.some((name) => isFreeIn(name, operand));
}

/** No operand's name has a space in it. */
const declarationOf = (name: string): string => `procedure ${name}`;

/** The right side with one more hole, for the declaration of an operand that is to be shared. */
export function withDeclaration(rightSide: Action, name: string): Action {
  const mentions = mentionsIn(rightSide).get(name) ?? [];
  const home = mentions[0].scopes[commonDepth(mentions) - 1];
  const declaring = (body: Action): Action => sequence(hole(declarationOf(name), command), body);
  const whole = fold<Action, Action>(rightSide, operandsOf, (action, operands) => {
    const isHome = opensScope(action) && home !== rightSide && action.operands[0] === home;
    return withOperands(action, isHome ? operands.map(declaring) : operands);
  });
  return home === rightSide ? declaring(whole) : whole;
}

/** What fills the holes for a shared operand: a call at each mention, and its declaration. */
export function sharedAs(name: string, operand: Action, serial: number, phrase: Origin): [string, Action][] {
  const [indices, at] = [named(`#${name}#copy${serial}`), { ...phrase, shared: true }];
  return [
    [name, operation(call, { indices, annotation: { source: operand.source, target: operand.target }, at })],
    [declarationOf(name), operation(procedure, { indices, operands: [operand], at })],
  ];
}
