// Phrases of a language, by its grammar. A law over phrases is about these, and not about all actions.
import { simpleItemsOf } from '../../semantics/definition/pattern';
import type { Construct, Language, Phrase, TokenClass } from '../../semantics/language';
import { tokenValue } from '../../semantics/syntax/token-classes';
import { entry, present, range } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import { ifPossible } from '../../theories/text/possible';
import { matchAt, sourceOf, whole } from '../../theories/text/source';
import type { Draw } from './draw';

const printable = range(94).map((i) => String.fromCharCode(33 + i));

/** A class of tokens is any regular expression, so its members are found among likely spellings. */
function spellings({ kind }: TokenClass, wanted: string): string[] {
  const marked = printable.flatMap((mark) => [mark + wanted, wanted + mark]);
  if (kind === 'name' || kind === 'text')
    return [wanted, wanted.toUpperCase(), `"${wanted}"`, `'${wanted}'`, `${wanted}1`, ...marked, ...printable];
  if (kind === 'real') return [wanted, `${wanted}.0`, `${wanted}.5`, `${wanted}e0`, `-${wanted}.5`, ...marked];
  const n = BigInt(wanted);
  const numerals = [wanted, `0x${n.toString(16)}`, `0b${n.toString(2)}`];
  const characters = [...(n > 32n && n < 0xd800n ? [String.fromCharCode(Number(n))] : []), printable[Number(n % 94n)]];
  const repeated = kind === 'integer' ? printable.map((letter) => letter.repeat(Number(n % 4n) + 1)) : [];
  return [...numerals, ...characters.map((letter) => `'${letter}'`), ...marked, ...repeated, ...printable];
}

export class PhraseGenerator {
  /** For each construct, the least depth of a phrase that it heads. */
  readonly heights = new Map<Construct, number>();
  private readonly tokens = new Map<string, Phrase | undefined>();
  private readonly terminals: ReadonlySet<string>;

  constructor(private readonly language: Language) {
    const items = language.constructs.flatMap(({ pattern }) => simpleItemsOf(pattern));
    this.terminals = new Set(items.flatMap((item) => (item.kind === 'terminal' ? [item.text] : [])));
    for (let height = 0, known = -1; known < this.heights.size; height++) {
      known = this.heights.size;
      const ready = new Set([...this.heights.keys()].map(({ sort }) => sort.name));
      const waits = ({ kind, of, group }: Construct['operands'][number]): boolean =>
        kind === 'phrase' && (group?.repeat ?? '+') === '+' && !ready.has(of);
      for (const construct of language.constructs)
        if (!construct.operands.some(waits)) entry(this.heights, construct, () => height);
    }
  }

  /** The token of a class that is spelled most like a name or a numeral. */
  tokenLike(of: string, wanted: string): Phrase | undefined {
    return entry(this.tokens, `${of} ${wanted}`, () => {
      const tokenClass = present(this.language.tokens.get(of));
      for (const text of spellings(tokenClass, wanted)) {
        if (this.terminals.has(text) || matchAt(tokenClass.pattern, text, 0) !== text) continue;
        const at = whole(sourceOf('token', text));
        const value = ifPossible(() => tokenValue(tokenClass, at, this.language.options.has('names ignore case')));
        if (value !== undefined) return { kind: 'token', value, operands: [], at };
      }
      return undefined;
    });
  }

  /** The token of a class that stands for just this name or text. */
  named(of: string, text: string): Phrase | undefined {
    const { kind } = present(this.language.tokens.get(of));
    const token = kind === 'name' || kind === 'text' || /^\d+$/.test(text) ? this.tokenLike(of, text) : undefined;
    return token?.kind === 'token' && token.value.text === text ? token : undefined;
  }

  token(of: string, draw: Draw, name = ''): Phrase {
    const { kind } = present(this.language.tokens.get(of));
    const numeral = (): string => String(draw.integer(`value ${name}`)).replace('-', '');
    const wanted = kind === 'name' || kind === 'text' ? draw.name(kind === 'name' ? 'cell' : kind) : numeral();
    return this.tokenLike(of, wanted) ?? reject(`no token of the class ${of} was found`);
  }

  phrase(sort: string, draw: Draw, depth: number): Phrase {
    const all = [...this.heights].filter(([construct]) => construct.sort.name === sort);
    if (all.length === 0) reject(`there is no phrase of sort ${sort}`);
    const allowed = Math.max(draw.choices.exhausted ? 0 : depth, all[0][1]);
    const [construct] = draw.choices.among(all.filter(([, height]) => height <= allowed));
    return this.headed(construct, draw, depth > 0, (of) => this.phrase(of, draw, allowed - 1 - draw.choices.below(2)));
  }

  /** A phrase with a given construct in it, however far down the grammar puts that; nothing if there is none. */
  containing(sort: string, wanted: Construct, draw: Draw): Phrase | undefined {
    if (!this.heights.has(wanted)) return undefined;
    const small = (of: string, depth: number): Phrase => this.phrase(of, draw, draw.choices.below(depth + 1));
    const carriers = new Map([[wanted.sort.name, this.headed(wanted, draw, true, (of) => small(of, 2))]]);
    for (const [inner, carrier] of carriers) {
      const around = [...this.heights.keys()].filter(({ operands }) =>
        operands.some(({ kind, of }) => kind === 'phrase' && of === inner),
      );
      for (const outer of new Set(around.map((construct) => construct.sort.name))) {
        if (carriers.has(sort) || carriers.has(outer)) continue;
        const construct = draw.choices.among(around.filter((other) => other.sort.name === outer));
        const operand = (of: string): Phrase => (of === inner ? carrier : small(of, 0));
        carriers.set(outer, this.headed(construct, draw, true, operand));
      }
    }
    return carriers.get(sort);
  }

  headed(construct: Construct, draw: Draw, repeats: boolean, operand: (sort: string) => Phrase): Phrase {
    const operands = construct.operands.map(({ kind, of, group }): Phrase => {
      const one = (): Phrase => (kind === 'token' ? this.token(of, draw) : operand(of));
      if (group === undefined) return one();
      const more = repeats ? draw.choices.below(group.repeat === '?' ? 2 : 3) : 0;
      return { kind: 'list', operands: range(more + (group.repeat === '+' ? 1 : 0)).map(one), at: construct.at };
    });
    return { kind: 'construct', construct, operands, at: construct.at };
  }
}
