// The procedures that a definition declares under names of its own. A law's phrases call them with the bodies it gives.
import type { Construct, Language } from '../../semantics/language';
import { sem } from '../../semantics/sem';
import { standardTokens } from '../../semantics/syntax/token-classes';
import { reachable } from '../../theories/collections';
import { opensScope, procedure } from '../../theories/extensions/scope';
import { hasHole, isHidden, subjectOf, type Action, type Operation } from '../../theories/terms/action';
import { subjectsIn } from '../../theories/terms/subjects';
import { hasPart, visit } from '../../theories/traverse';
import type { Draw } from '../generators/draw';
import type { PhraseGenerator } from '../generators/phrases';
import { calleesOf } from '../testing/context';
import { meaningOf } from './effects';

/** A declaration in the right side of an equation. */
interface DeclarationSite {
  readonly construct: Construct;
  readonly action: Operation;
  /** The body of the scope that it belongs to; or the whole right side, if it `leaks` to the scope around that. */
  readonly home: Action;
  readonly leaks: boolean;
}

function sitesIn(construct: Construct, meaning: Action): DeclarationSite[] {
  const sites: DeclarationSite[] = [];
  visit({ action: meaning, home: meaning }, ({ action, home }) => {
    if (action.kind === 'operation' && action.operator.declares !== undefined)
      sites.push({ construct, action, home, leaks: home === meaning });
    return action.operands.map((operand) => ({ action: operand, home: opensScope(action) ? operand : home }));
  });
  return sites;
}

/** The classes of the tokens in an operation's subject. */
function tokensIn({ indices }: Operation, { operands }: Construct): string[] {
  return operands.flatMap(({ name, of }) => (indices.some(({ text, quoted }) => !quoted && text === name) ? [of] : []));
}

/** Whether the program has a say in any part of it. */
function varies({ construct, action }: DeclarationSite): boolean {
  return hasPart<Action>(
    action,
    (part) =>
      part.kind === 'hole' ||
      (part.kind === 'produce' && hasPart(part.value, ({ kind }) => kind === 'hole')) ||
      (part.kind === 'operation' && tokensIn(part, construct).length > 0),
  );
}

export class Helpers {
  private readonly sites: readonly DeclarationSite[];

  constructor(private readonly language: Language) {
    this.sites = language.constructs.flatMap((construct) => sitesIn(construct, meaningOf(construct, language)));
  }

  /** The declaration of a procedure, if it does the same wherever a law may stand, in any program. */
  certain(name: string): Action | undefined {
    const [site, ...others] = this.declaring('procedure', name);
    if (site === undefined || others.length > 0 || varies(site)) return undefined;
    return this.shadowed(site, 'cell').length + this.shadowed(site, 'procedure').length > 0 ? undefined : site.action;
  }

  /** The cells of these procedures that a scope around a law may declare again. */
  shadowable(declarations: readonly Action[]): string[] {
    const names = new Set(declarations.flatMap((action) => [...subjectsIn(action, 'procedure')]));
    const sites = this.sites.filter(({ action }) => action.operator === procedure && names.has(subjectOf(action)));
    return [...new Set(sites.flatMap((site) => (varies(site) ? [] : this.shadowed(site, 'cell'))))];
  }

  /** For each procedure, a declaration that some program has. There may be none for one that a program can replace. */
  drawn(generator: PhraseGenerator, draw: Draw): Map<string, Action> {
    const own = this.sites.filter(
      ({ action, construct }) => action.operator === procedure && tokensIn(action, construct).length === 0,
    );
    const declarations = [...new Set(own.map(({ action }) => subjectOf(action)))].flatMap((name) => {
      const site = draw.choices.among(this.declaring('procedure', name));
      if (!own.includes(site)) return [];
      const phrase = varies(site) ? generator.containing(site.construct.sort.name, site.construct, draw) : undefined;
      const made = phrase === undefined ? [site] : sitesIn(site.construct, sem(this.language, phrase));
      const found = made.find(({ action }) => action.operator === procedure && subjectOf(action) === name);
      return found === undefined ? [] : [[name, found.action] as const];
    });
    return new Map(declarations);
  }

  /** The names in a procedure's body that may mean something else where a law stands. */
  private shadowed(site: DeclarationSite, kind: 'cell' | 'procedure'): string[] {
    const between = ({ home, leaks }: DeclarationSite): boolean => home !== site.home && (leaks || hasHole(home));
    return [...subjectsIn(site.action, kind)].filter((name) => this.declaring(kind, name).some(between));
  }

  /** The equations that may declare a name. */
  private declaring(kind: 'cell' | 'procedure', name: string): DeclarationSite[] {
    return this.sites.filter(({ action, construct }) => {
      const tokens = tokensIn(action, construct);
      if (action.operator.subject !== kind) return false;
      if (tokens.length === 0) return subjectOf(action) === name;
      const plain = tokens.every((of) => this.language.tokens.get(of) === standardTokens.get('Id'));
      return !(plain && action.indices.length === 1 && isHidden(name));
    });
  }
}

/** The declarations of what some actions call, directly or not, as far as `declarationOf` gives them. */
export function helpersFor(
  actions: readonly Action[],
  declarationOf: (name: string) => Action | undefined,
): Map<string, Action> {
  const called = (callers: readonly Action[]): string[] =>
    [...calleesOf(callers).keys()].map((callee) => callee.slice('call '.length));
  const found = new Map<string, Action>();
  reachable(called(actions), (name) => {
    const declaration = declarationOf(name);
    if (declaration === undefined) return [];
    found.set(name, declaration);
    return called([declaration]);
  });
  return found;
}
