// What the names of a program mean. No definition says so in words, but its action does: each operation on a cell, a
// variable or a procedure has the token that named it, and stands in the scopes that the equations put around it.
import type { Language, Phrase } from '../../../../semantics/language';
import { programMeaning } from '../../../../semantics/sem';
import { entry, last } from '../../../../theories/collections';
import { declared, hoistedIn } from '../../../../theories/extensions/scope';
import { announce } from '../../../../theories/extensions/variables';
import { isHidden, subjectOf, type Action, type Operation } from '../../../../theories/terms/action';
import type { TokenValue } from '../../../../theories/terms/fill';
import { operationsIn } from '../../../../theories/terms/subjects';
import { textOf, type Span } from '../../../../theories/text/source';
import { visit } from '../../../../theories/traverse';
import { innermost } from '../positions';
import { nameTokensOf, type NameToken } from './tokens';

/** One thing that a program names. */
export interface Named {
  readonly label: string;
  /** A `key` is a name that no operation is about, such as a field's or a type's. */
  readonly kind: 'variable' | 'procedure' | 'key';
  readonly declarations: Span[];
  /** In the order of the text, with the declarations. */
  readonly mentions: Span[];
}

export interface Names {
  /** By the start of each token. */
  readonly at: ReadonlyMap<number, Named>;
  /** What may be named at the cursor, innermost first. */
  readonly visible: readonly Named[];
}

/** Cells and procedures hide each other, but nothing else does. */
const keyOf = (action: Operation): string =>
  `${action.operator.subject === 'procedure' ? 'cell' : action.operator.subject} ${subjectOf(action)}`;

const asWritten = <Side>(rightSide: Side): Side => rightSide;

class Resolver {
  readonly at = new Map<number, Named>();
  /** For each key, its declarations around the current place, innermost last. */
  private readonly visible = new Map<string, Named[]>();
  private readonly scopes: { readonly keys: string[]; readonly inRoutine: boolean }[] = [];
  /** What a name means where no declaration is visible. */
  private readonly globals = new Map<string, Named>();
  /** The globals that a `let` defines, and those that need no declaration, such as the cells of L. */
  private readonly defined = new Set<Named>();
  private readonly free = new Set<Named>();
  private readonly mustBeDeclared = new Set<string>();
  private atCursor: () => Named[] = () => [];

  constructor(
    private readonly tokens: ReadonlyMap<number, NameToken>,
    /** The operation at which the visible names are wanted. */
    private readonly cursor?: Operation,
  ) {}

  resolve(program: Action): Names {
    // A function among the nodes ends a scope.
    visit<Action | (() => void)>(this.enter(program, false), (node) => {
      if (typeof node === 'function') return (node(), []);
      if (node.kind !== 'operation') return node.operands;
      if (node === this.cursor) this.noteVisible();
      this.operation(node);
      const { opens } = node.operator;
      return opens ? [this.enter(node.operands[0], opens === 'routine'), () => this.leave()] : node.operands;
    });
    if (this.cursor === undefined) this.noteVisible();
    const keys = this.bySpelling();
    return { at: this.at, visible: [...this.atCursor(), ...this.free, ...keys] };
  }

  private enter(body: Action, isRoutine: boolean): Action {
    this.scopes.push({ keys: [], inRoutine: isRoutine || this.scopes.at(-1)?.inRoutine === true });
    for (const declaration of hoistedIn(body)) this.declare(declaration);
    return body;
  }

  private leave(): void {
    for (const key of this.scopes.pop()?.keys ?? []) this.visible.get(key)?.pop();
  }

  private tokenOf({ indices }: Operation): NameToken | undefined {
    for (const { at } of indices as readonly TokenValue[]) {
      const token = at && this.tokens.get(at.start);
      if (token && token.at.source === at.source && token.at.end === at.end) return token;
    }
    return undefined;
  }

  private named(action: Operation): Named {
    const token = this.tokenOf(action);
    const kind = action.operator.subject === 'procedure' ? 'procedure' : 'variable';
    return { label: token ? textOf(token.at) : subjectOf(action), kind, declarations: [], mentions: [] };
  }

  private global(action: Operation): Named {
    return entry(this.globals, keyOf(action), () => this.named(action));
  }

  /** One token may declare several times, as that of a recursive function does in sugar. It still names one thing. */
  private declare(action: Operation): void {
    const { at } = this.tokenOf(action) ?? {};
    const earlier = at && this.at.get(at.start);
    const isGlobal = action.operator.declares === 'let' && this.scopes.length === 1;
    const isRepeat = at !== undefined && earlier?.declarations.includes(at) === true;
    const named = isGlobal ? this.global(action) : isRepeat ? earlier : this.named(action);
    if (at !== undefined && !isRepeat) this.at.set(at.start, (named.declarations.push(at), named));
    if (isGlobal) return void this.defined.add(named);
    entry(this.visible, keyOf(action), () => []).push(named);
    last(this.scopes).keys.push(keyOf(action));
  }

  private operation(action: Operation): void {
    const { operator } = action;
    if (operator.declares === 'let') return this.declare(action);
    if (operator === declared) return void this.mustBeDeclared.add(subjectOf(action));
    if (operator.declares || !operator.subject || operator.subject === 'text' || operator === announce) return;
    const token = this.tokenOf(action);
    if (token === undefined || this.at.has(token.at.start)) return;
    const found = this.visible.get(keyOf(action))?.at(-1);
    this.at.set(token.at.start, found ?? this.global(action));
    const needsNone = operator.subject !== 'variable' && operator.subject !== 'procedure';
    if (!found && needsNone && !this.mustBeDeclared.has(subjectOf(action))) this.free.add(this.global(action));
  }

  /** A routine may be called later, so it can name the globals that are still to be defined. */
  private noteVisible(): void {
    const inScope = this.scopes
      .flatMap(({ keys }) => keys)
      .reverse()
      .flatMap((key) => this.visible.get(key)?.at(-1) ?? []);
    const globals = last(this.scopes).inRoutine ? this.defined : [...this.defined];
    this.atCursor = () => [...inScope, ...globals];
  }

  /**
   * The other names have no scopes that we can see, so those that are spelled alike are taken for one. It is declared
   * where an equation stores it, or else where it first stands. This gives the keys among them.
   */
  private bySpelling(): Named[] {
    const spelled = new Map<string, Named>();
    for (const { at, text } of this.tokens.values()) {
      const named = this.at.get(at.start);
      if (named && this.free.has(named)) entry(spelled, text, () => named);
    }
    for (const { at, text, isStored } of this.tokens.values()) {
      if (!this.at.has(at.start)) {
        const named = entry(spelled, text, (): Named => ({
          label: textOf(at),
          kind: 'key',
          declarations: [],
          mentions: [],
        }));
        this.at.set(at.start, named);
        if (isStored()) named.declarations.push(at);
      }
      this.at.get(at.start)?.mentions.push(at);
    }
    for (const { declarations, mentions } of new Set([...spelled.values(), ...this.free]))
      if (declarations.length === 0) declarations.push(...mentions.slice(0, 1));
    return [...spelled.values()].filter(({ kind }) => kind === 'key');
  }
}

/** `cursor` is the start of a token that only stands in for the name that is being typed. */
export function namesOf(language: Language, program: Phrase, cursor?: number): Names {
  const { source } = program.at;
  const { action } = programMeaning<'S'>(language, program, asWritten);
  const placed = cursor === undefined ? [] : operationsIn(action).filter(({ at }) => at?.source === source);
  const there = cursor === undefined ? undefined : innermost(placed, ({ at }) => at as Span, cursor);
  const { at, visible } = new Resolver(nameTokensOf(language, program), there).resolve(action);
  // Keys are offered only where one stands, and the stand-in is no name of the program's.
  const wantsKey = cursor !== undefined && at.get(cursor)?.kind === 'key';
  const isStandIn = ({ mentions }: Named): boolean => mentions.length === 1 && mentions[0].start === cursor;
  const offered = (named: Named): boolean =>
    (named.mentions.length > 0 || !isHidden(named.label)) && !isStandIn(named) && (wantsKey || named.kind !== 'key');
  return { at, visible: visible.filter(offered) };
}
