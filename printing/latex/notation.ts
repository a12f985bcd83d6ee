// The action notation as a formula. It goes token by token, so the brackets of a law stay where its author put them.
import { arityOfClass } from '../../theories/abstract/pattern';
import { semanticSignature } from '../../theories/bundled';
import { last, range } from '../../theories/collections';
import { combinatorExamples, constantNamed } from '../../theories/notation/elaborate-word';
import { nameLength, readName, valueLength } from '../../theories/notation/read-argument';
import { insideOf, Tokens, type Token } from '../../theories/notation/tokens';
import { basicValues, functionsIn, rowNamedBy, type Signature } from '../../theories/signature';
import { valueOperators } from '../../theories/terms/value-operators';
import { between, sourceOf, textOf, whole } from '../../theories/text/source';
import { macro } from './document';
import { styled } from './escape';

const operators = new Map(semanticSignature.operators.map((operator) => [operator.name, operator]));
const valueWords = new Map(Object.values(valueOperators).map(({ name, source }) => [name, source.length]));

const valueSigns = new Map(
  Object.entries({
    '}': '\\}',
    '*': '\\times',
    '<=': '\\leq',
    '>=': '\\geq',
    '>-': '> -',
    '<-': '< -',
    ',': '\\semcomma',
  }),
);
const actionSigns = new Map(
  Object.entries({
    ';': '\\semthen',
    '.': '\\semdot',
    ',': '\\semcomma',
    '>-': '\\sempass',
    '->': '\\sempush',
    '{': '\\{',
    '}': '\\}',
    '<-': '\\leftarrow',
    ...Object.fromEntries(['+', '-', '*', '<', '<=', '>', '>='].map((s) => [s, `{${valueSigns.get(s) ?? s}}`])),
  }),
);
const aspects = new Map(
  Object.entries({
    source: '\\sigma',
    target: '\\tau',
    domain: '\\delta',
    reverse: '\\semop{rev}\\,',
    length: '\\semop{length}\\,',
  }),
);
const relations = new Map(
  Object.entries({ ne: '\\neq', not: '\\text{ not}', free: '\\text{ free}', in: '\\text{ in }' }),
);

/** Longer names and indices stay on the line, where they can be broken. */
const longestScript = 24;

/** `Cmd1'`, with its digits as a subscript. */
export function variable(name: string): string {
  const [, stem, digits, primes] = /^(.+?)(\d{0,9})('{0,9})$/su.exec(name) ?? ['', name, '', ''];
  return (/^[a-z]$/i.test(stem) ? stem : styled('semname', stem)) + primes + (digits && `_{${digits}}`);
}

const numeral = (digits: string): string => digits.replace(/\d{24}(?=\d)/g, '$&\\semsplit ');
const tokensOf = (text: string, words?: Signature): Tokens =>
  new Tokens(whole(sourceOf('formula', text)), words?.heap ? words : undefined);
const isSign = (token: Token, signs: string): boolean => token.kind === 'sign' && signs.includes(token.text);

function takeUntil(tokens: Tokens, closer?: string): Token[] {
  const taken: Token[] = [];
  for (
    let depth = 0;
    tokens.peek().kind !== 'end' && !(closer !== undefined && depth === 0 && tokens.accept(closer));
  ) {
    depth += Number(tokens.sees('[')) - Number(tokens.sees(']'));
    taken.push(tokens.next());
  }
  return taken;
}

/** Domains, counts and side conditions. `dot` goes between the parts of a sequence of domains. */
function bookkeeping(tokens: readonly Token[], dot: string): string {
  const isWord = (token?: Token): token is Token => token?.kind === 'word' && !relations.has(token.text);
  const letters = (token: Token): boolean => rowNamedBy(token.text, basicValues) !== undefined;
  const pieces = tokens.map((token, i) => {
    const { kind, text } = token;
    if (kind === 'sign') return { '->': '\\to', '*': '^*', ',': '\\semcomma', '|': '\\mid' }[text] ?? text;
    if (kind === 'text') return styled('semterminal', textOf(token.at));
    if (!isWord(token)) return relations.get(text) ?? text;
    const before = tokens[i - 1];
    const joint =
      !isWord(before) || aspects.has(before.text) ? '' : letters(before) && letters(token) ? dot : '\\cdot ';
    return joint + (aspects.get(text) ?? (letters(token) ? [...text].map(domain).join(dot) : variable(text)));
  });
  return pieces.join(' ');
}

const domain = (letter: string): string => `\\mathrm{${letter}}`;

/** A sequence of domains, or a side condition. */
export function condition(text: string): string {
  const tokens = takeUntil(tokensOf(text));
  const [subject, ...words] = tokens.map((token) => token.text);
  return words.join(' ') === 'declares nothing'
    ? `${variable(subject)}\\text{ declares nothing}`
    : bookkeeping(tokens, '\\cdot ');
}

/** What stands in square brackets after a word or an arrow, as the paper has it: in its scripts. */
function scripts(owner: string, inside: readonly Token[]): string {
  if (
    inside.length > longestScript ||
    owner === 'map' ||
    /^\p{Lu}/u.test(owner) ||
    inside.some((token) => isSign(token, '['))
  )
    return `[${bookkeeping(inside, '\\semsplit ')}]`;
  const comma = inside.findIndex((token) => isSign(token, ','));
  const script = (from: number, to?: number): string => `{${bookkeeping(inside.slice(from, to), '')}}`;
  if (comma < 0) return (inside.some(({ text }) => text === '->') ? '^' : '_') + script(0);
  return owner === 'flip' || owner === 'flop'
    ? `^${script(0, comma)}_${script(comma + 1)}`
    : `_${script(0, comma)}^${script(comma + 1)}`;
}

/** For each opening bracket, the number of arguments inside. */
function argumentCounts(text: string): Map<number, number> {
  const counts = new Map<number, number>();
  const open: number[] = [];
  for (const token of takeUntil(tokensOf(text))) {
    if (isSign(token, '([')) open.push(token.at.start);
    else if (isSign(token, ')]')) open.pop();
    if (isSign(token, '([,')) counts.set(last(open), (counts.get(last(open)) ?? 0) + 1);
  }
  return counts;
}

function index(token: Token): string {
  return token.kind === 'text' ? styled('semterminal', textOf(token.at)) : variable(token.text);
}

class MathText {
  private readonly tokens: Tokens;
  private readonly counts: Map<number, number>;
  /** For each bracket that is open, whether it holds a value. */
  private readonly inValue: boolean[];

  constructor(
    text: string,
    value: boolean,
    private readonly words?: Signature,
  ) {
    this.tokens = tokensOf(text, words);
    this.counts = argumentCounts(text);
    this.inValue = [value];
  }

  typeset(): string {
    const pieces: string[] = [];
    while (this.tokens.peek().kind !== 'end') pieces.push(this.piece());
    return pieces.join(' ');
  }

  private piece(): string {
    const { tokens, inValue } = this;
    const length =
      this.words && !last(inValue) && (tokens.sees('(', -1) || tokens.sees(',', -1)) ? valueLength(tokens) : 0;
    if (length > 0) {
      const argument = range(length).map(() => tokens.next());
      return formula(
        textOf(between(argument[0].at, last(argument).at)),
        true,
        this.words?.heap ? this.words : undefined,
      );
    }
    if (tokens.sees('(')) inValue.push(last(inValue) || tokens.seesAfterBracket('!'));
    if (this.words?.heap && !tokens.sees('ff', 1) && tokens.accept('/')) return last(inValue) ? '/' : '\\;/\\;';
    if (tokens.sees(')') || tokens.sees('}')) inValue.pop();
    if (tokens.accept('{')) {
      const [{ text }] = takeUntil(tokens, '<-');
      inValue.push(!text.startsWith('Y'));
      return `\\{${variable(text)} \\leftarrow`;
    }
    if (tokens.sees('/') || tokens.sees('?', 1)) {
      return takeUntil(tokens, '?')[0].text === '/' ? '\\semfalse' : '\\semtrue';
    }

    const token = tokens.peek().kind === 'word' && !last(inValue) ? this.name() : tokens.next();
    const head = this.head(token);
    if (!tokens.accept('[')) return head;
    const added = scripts(token.text, takeUntil(tokens, ']'));
    // TeX refuses a second script of either kind.
    const taken = /'(_\{\d+\})?$/.test(head) || (head.includes('_{') && /^_|\}_\{/.test(added));
    return head + (taken ? '{}' : '') + added;
  }

  /** With any hyphens, unless it is a difference that stands as an argument. */
  private name(): Token {
    const { tokens } = this;
    const name = range(nameLength(tokens))
      .map((i) => tokens.peek(i).text)
      .join('');
    return this.isOwn(name) ? readName(tokens, 'a name') : tokens.next();
  }

  private isOwn(name: string): boolean {
    const { words } = this;
    return (
      words?.named?.has(name) ||
      (words?.operators.some((operator) => operator.parameters && operator.name === name) ?? false)
    );
  }

  private head(token: Token): string {
    const { kind, text } = token;
    if (kind === 'word') return this.word(text);
    if (kind === 'number') return numeral(text);
    if (kind !== 'sign') return index(token);
    if (text === '-' && this.tokens.peek().kind === 'number') return '-';
    return (last(this.inValue) ? valueSigns : actionSigns).get(text) ?? text;
  }

  private word(name: string): string {
    const { tokens } = this;
    if (tokens.peek().kind === 'phrase') {
      const inside = textOf(insideOf(tokens.next())).trim();
      return macro(
        'semapply',
        name,
        name === 'imp' || name === 'abs' ? formula(inside, false, this.words) : variable(inside),
      );
    }
    const word = styled('semop', name);
    const arity = last(this.inValue) ? (valueWords.get(name) ?? arityOfClass(name)) : undefined;
    if (arity !== undefined) return arity === 2 ? `\\mathbin{${word}}` : `${word}\\;`;
    if (this.isOwn(name) || (name === 'flop' && tokens.sees('['))) return word;
    const heap = this.words?.heap ? this.words : undefined;
    if (name === 'fix' || (heap && (name === 'match' || name === 'else'))) return `${word}\\;`;
    if (heap && functionsIn(heap).includes(name)) return word;
    const operator = operators.get(name) ?? heap?.operators.find((other) => other.name === name);
    if (operator?.subject !== undefined && operator.subject !== 'text' && tokens.sees('('))
      return word + this.subject(operator.arity);
    const known = operator ?? constantNamed(name, semanticSignature) ?? combinatorExamples.get(name);
    return known !== undefined || name === 'tt' || name === 'ff' ? word : variable(name);
  }

  /** `contents(x)` has its subject as a subscript, and `catch(k, A1, A2)` keeps its brackets for the rest. */
  private subject(arity: number): string {
    const { tokens } = this;
    const count = (this.counts.get(tokens.peek().at.start) ?? 0) - arity;
    const indices: Token[] = [];
    for (let i = 0; i < count; i++) {
      const token = tokens.peek(2 * i + 1);
      if (!['word', 'text'].includes(token.kind) || !isSign(tokens.peek(2 * i + 2), ',)')) return '';
      indices.push(token);
    }
    if (count < 1 || indices.map(({ text }) => text).join('').length > longestScript) return '';
    for (let i = 0; i <= 2 * count; i++) tokens.next();
    const more = tokens.peek(-1).text === ',';
    if (more) this.inValue.push(false);
    return `_{${indices.map(index).join('\\,')}}${more ? '(' : ''}`;
  }
}

/** An action, a schema of actions, or with `value` a value. `words` has any operators and named actions of a user's. */
export function formula(text: string, value = false, words?: Signature): string {
  return new MathText(text, value, words).typeset();
}
