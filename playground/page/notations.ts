// Highlighting for the fixed notations. A program in a defined language is coloured by the worker, with its own lexer.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { infixes, prefixes, reserved } from '../../semantics/lucid/syntax/operators';
import { isReserved } from '../../theories/kid/words';
import { textPattern, wordPattern } from '../../theories/notation/tokens';

const colours = {
  keyword: tags.keyword,
  operator: tags.operator,
  number: tags.number,
  string: tags.string,
  comment: tags.comment,
  sort: tags.typeName,
  terminal: tags.literal,
};
type Colour = keyof typeof colours;

export const colouring: Extension = syntaxHighlighting(
  HighlightStyle.define(Object.entries(colours).map(([colour, tag]) => ({ tag, class: `is-${colour}` }))),
);

/** The first rule that matches wins. */
type TokenRule = readonly [RegExp, Colour | ((text: string) => Colour | undefined) | undefined];

/** Between `[[` and `]]`, `phrase` holds instead of `rules`. */
function notation(rules: readonly TokenRule[], phrase?: readonly TokenRule[]): Extension {
  const anchored = (list: readonly TokenRule[]): TokenRule[] =>
    list.map(([{ source }, colour]) => [new RegExp(`^(?:${source})`, 'u'), colour]);
  const [outside, inside] = [rules, phrase ?? []].map(anchored);
  return StreamLanguage.define<{ inPhrase: boolean }>({
    startState: () => ({ inPhrase: false }),
    // Prefixed, since CodeMirror has its own meanings for the plain names.
    tokenTable: Object.fromEntries(Object.entries(colours).map(([colour, tag]) => [`is_${colour}`, tag])),
    token: (stream, state) => {
      if (stream.sol() && /\S/.test(stream.peek() ?? '')) state.inPhrase = false;
      if (stream.eatSpace()) return null;
      if (phrase && stream.match(state.inPhrase ? /^(\]\](?!\])|⟧)/ : /^(\[\[|⟦)/)) {
        state.inPhrase = !state.inPhrase;
        return 'is_operator';
      }
      const rule = (state.inPhrase ? inside : outside).find(([pattern]) => stream.match(pattern));
      if (rule === undefined) return (stream.next(), null);
      const colour = typeof rule[1] === 'function' ? rule[1](stream.current()) : rule[1];
      return colour === undefined ? null : `is_${colour}`;
    },
  });
}

function keywords(list: string): (word: string) => Colour | undefined {
  const words = new Set(list.split(' '));
  return (word) => (words.has(word) ? 'keyword' : undefined);
}

const literals: TokenRule[] = [
  [textPattern, 'string'],
  [/\d+/, 'number'],
];
const isSort = (word: string): boolean => /^\p{Lu}(?!\p{Lu}+$)/u.test(word);

const directive = keywords(
  'language extends extension comment brackets token sort program show keywords names ignore override left right none ' +
    'theory law when source target fix skip comp uses by action operator implementation into imp abs invariant data domain match else ' +
    'static layout metavariables',
);

const actions = notation(
  [
    [/--.*/, 'comment'],
    [/tt\?|ff\?/, 'keyword'],
    [/\/\S.*\/[isu]*(?=\s*$)/, 'string'],
    ...literals,
    [wordPattern, (word) => (/^\p{Lu}/u.test(word) ? 'sort' : directive(word))],
    [/>-|->|[;!=→│├└]/, 'operator'],
  ],
  [
    [textPattern, 'terminal'],
    [wordPattern, (word) => (isSort(word) ? 'sort' : 'terminal')],
    [/\S/, 'terminal'],
  ],
);

const unbroken = new MatchDecorator({
  regexp: /comp\[\[ \S+ \]\]/g,
  decoration: Decoration.mark({ class: 'unbroken' }),
});

/** A long equation wraps, but not inside `comp[[ Cmd ]]`. */
const wrapping = [
  EditorView.lineWrapping,
  ViewPlugin.define(
    (view) => ({
      marks: unbroken.createDeco(view),
      update(update: ViewUpdate) {
        this.marks = unbroken.updateDeco(update, this.marks);
      },
    }),
    { provide: (plugin) => EditorView.outerDecorations.of((view) => view.plugin(plugin)?.marks ?? Decoration.none) },
  ),
];

const isLucidWord = (word: string): boolean =>
  [reserved, infixes, prefixes].some((words) => words.has(word)) || /^(is|current|compute|index)$/.test(word);

const curly = (list: string): Extension =>
  notation([[/\/\/.*|\/\*.*|.*\*\/$/, 'comment'], [/#\w+/, 'keyword'], ...literals, [/[\w$]+/, keywords(list)]]);

export const notations = {
  actions,
  equations: [actions, wrapping],
  lucid: notation([
    [/\/\/.*/, 'comment'],
    ...literals,
    [wordPattern, (word) => (isLucidWord(word) ? 'keyword' : undefined)],
  ]),
  kid: notation([
    [/--.*/, 'comment'],
    [/@\w+/, 'sort'],
    ...literals,
    [/[\p{L}_][\p{L}\p{N}_']*\??/u, (word) => (isReserved(word) ? 'keyword' : undefined)],
  ]),
  stack: notation([
    [/L\d+:?/, 'sort'],
    ...literals,
    [/[\w#-]+/, keywords('routine loop jump jump-if-false call enact return fault')],
  ]),
  wat: notation([
    [/;;.*/, 'comment'],
    [/\$[^\s()]+/, 'sort'],
    ...literals,
    [
      /[\w.]+/,
      keywords('module func import export memory global param result local block loop if end br br_if call return'),
    ],
  ]),
  c: curly('static struct typedef const void int long char unsigned if else for while do goto return break inline'),
  js: curly('const let function if else for while do switch case break continue return throw try catch finally new'),
} satisfies Record<string, Extension>;
