import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadWASM, OnigScanner, OnigString } from 'vscode-oniguruma';
import { INITIAL, parseRawGrammar, Registry, type IGrammar } from 'vscode-textmate';
import { directives } from '../../semantics/definition/directives';
import { bundledDefinitions } from '../../semantics/load';
import { stackSignature } from '../../theories/bundled';
import { combinatorExamples } from '../../theories/notation/elaborate-word';
import { root } from '../support/cli';

const read = (...path: string[]) => readFileSync(join(root, ...path), 'utf8');
const { contributes } = JSON.parse(read('editors/vscode/package.json'));
let grammar: IGrammar;

beforeAll(async () => {
  await loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const [{ path, scopeName }] = contributes.grammars;
  const registry = new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
    loadGrammar: async () => parseRawGrammar(read('editors/vscode', path), path),
  });
  grammar = (await registry.loadGrammar(scopeName)) as IGrammar;
});

/** Each token that is not blank, with its innermost scope. */
function tokens(text: string) {
  let state = INITIAL;
  return text.split('\n').flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens
      .map(({ startIndex, endIndex, scopes }) => ({
        text: line.slice(startIndex, endIndex).trim(),
        scope: scopes[scopes.length - 1].replace(/\.semimp$/, ''),
      }))
      .filter(({ text }) => text !== '');
  });
}

const scopeOf = (text: string, token: string) => tokens(text).findLast((each) => each.text === token)?.scope;

test('the extension claims both kinds of file, and its configuration is there', () => {
  const [{ extensions, configuration }] = contributes.languages;
  expect(extensions).toEqual(['.sem', '.laws']);
  expect(JSON.parse(read('editors/vscode', configuration)).comments.lineComment).toBe('--');
});

const examples = readdirSync(join(root, 'examples'), { recursive: true, encoding: 'utf8' });
test.each([
  ...[...bundledDefinitions].map(([name, { text }]) => [name, text]),
  ...examples.filter((file) => /\.(sem|laws)$/.test(file)).map((file) => [file, read('examples', file)]),
])('in %s, only punctuation is left plain, and every phrase is closed', (_, text) => {
  const all = tokens(text);
  const count = (end: string) => all.filter(({ scope }) => scope === `punctuation.section.phrase.${end}`).length;
  expect(all.filter(({ scope, text }) => scope === 'source' && /[^\s()[\]{},.:]/.test(text))).toEqual([]);
  expect(count('end')).toBe(count('begin'));
  expect(count('begin')).toBeGreaterThanOrEqual(text.match(/^\w+ +\[\[/gm)?.length ?? 0);
});

test.each([
  ['language A extends L', 'L', 'entity.other.inherited-class'],
  ["theory Mine extends Tx', IO", "Tx'", 'entity.other.inherited-class'],
  ['comment "--" -- why', '"--"', 'string.quoted.double'],
  ['comment "--" -- why', '-- why', 'comment.line.double-dash'],
  ['token Dash : Int = /a--b/ -- why', '/a--b/', 'string.regexp'],
  ['sort Größe : Z* -> ()', 'Größe', 'entity.name.type'],
  ['S [[ Id -- ]] = skip', 'skip', 'constant.language'],
  ['S [[ skip ]] = A', 'skip', 'string.unquoted.terminal'],
  ['S [[ a[b[Exp]] ]] = skip', 'skip', 'constant.language'],
  ['S [[Exp]] = skip', 'skip', 'constant.language'],
  ['S [[ "]]" Exp ]] = A', 'Exp', 'variable.parameter.operand'],
  ['S [[ f ( Exp,* ) ]] = Exp', ',*', 'keyword.operator.quantifier'],
  ['S ⟦ a ⟧ left 2 = A → B', 'left', 'storage.modifier.rank'],
  ['override S [[ a ]] =\n-- why\n  z1. z1!', 'z1', 'variable.other'],
  ['S [[ a ]] = escape(skip)', 'skip', 'variable.other.subject'],
  ['S [[ a ]] = writetext("-- \\"") ; updated', 'updated', 'variable.other'],
  ['S [[ unclosed\nsort T : () -> ()', 'sort', 'keyword.other.directive'],
  ['law two words: A = A\n  when X not free in A', 'two words', 'entity.name.function'],
  ['law two words: A = A\n  when X not free in A', 'not free in', 'keyword.other.condition'],
  ['action at-most(A1, V) = A1', 'at-most', 'entity.name.function'],
  ['action [[ a ]] = skip', 'action', 'entity.name.type'],
  ['operator f(A) : () -> Z when target A = T', 'when', 'keyword.control.condition'],
  ['static Exp : () -> Type', 'static', 'keyword.other.directive'],
  ['static Exp [[ Int ]] = integer!', 'Exp', 'entity.name.type'],
  ['S [[ a ]] = skip\n  static here >- warn("a")', 'static', 'keyword.control'],
  ['S [[ a ]] = skip\n  static here >- warn("a")', 'warn', 'support.function'],
  ['S [[ a ]] = A >- as(int) >- record', 'int', 'variable.other.subject'],
  ['uses Counter by Up', 'by', 'keyword.other.directive'],
  ['imp[[ update(Id) ]] = skip', 'update', 'support.function'],
  ['law l: [[a]] = [[ b ]] when Id1 ne Id2', '=', 'keyword.operator'],
])('in %j, %s is %s', (text, token, scope) => expect(scopeOf(text, token)).toBe(scope));

test('it knows every operator and every directive', () => {
  const uses = [
    ...stackSignature.operators.map(({ name, subject }) => [name, subject === undefined ? name : `${name}(x)`]),
    ...['skip', 'switch', ...stackSignature.valueOperators.map(({ name }) => name), ...combinatorExamples.keys()].map(
      (name) => [name, name],
    ),
  ];
  const known = /^(support\.function|keyword|constant)/;
  expect(uses.filter(([name, use]) => !known.test(scopeOf(`law l: ${use}`, name) ?? ''))).toEqual([]);
  const written = read('editors/vscode', contributes.grammars[0].path)
    .match(/"\^[^"]*"/g)
    ?.join(' ');
  expect([...directives.keys()].filter((name) => !written?.includes(name))).toEqual([]);
});
