import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Range } from 'vscode-languageserver-protocol';
import { root, scratch } from '../support/cli';
import { Editor } from './editor';

const example = (path: string) => readFileSync(join(root, 'examples', path), 'utf8');

/** Its declarations mean nothing at run time, so only its static side knows of them. */
const declaring = `language Declaring
extension .decl
uses Types
sort Stmt : () -> ()
sort Program : () -> ()
program Program
Program [[ Stmt* ]]  = Stmt                  static checking(map[Text, T] >- let(#names) ; Stmt)
Stmt [[ int Id ]]    = skip                  static (lookup(#names)[Map[Text, T]] ; Id! ; tt!) >- bind
Stmt [[ clear Id ]]  = 0! >- update(Id)      static warn("this clears ", Id)
Stmt [[ with (Id (= Int)?),+ { Stmt* } ]] = scope({ variable(Id) } ; Stmt)
`;

let editor: Editor;
beforeAll(async () => {
  const files = {
    'snake.sem': example('layout/snake.sem'),
    'typed.sem': example('typed/typed.sem'),
    'decl.sem': declaring,
  };
  editor = await new Editor(scratch(files)).start();
});
afterEach(() => expect(editor.messages.splice(0)).toEqual([]));
afterAll(() => editor.quit());

describe('errors', () => {
  test('come and go as the text is typed', async () => {
    editor.open('a.lox', 'print 1 +;');
    expect(await editor.problems('a.lox')).toEqual([expect.stringMatching(/^1:10 ;: syntax error: expected/)]);
    editor.type('a.lox', Range.create(0, 9, 0, 9), ' 2');
    expect(await editor.problems('a.lox')).toEqual([]);
  });

  test('of types are all shown, from a definition in a folder above', async () => {
    editor.open('tests/deep/a.typed', 'if 1 then 2 + true else y');
    expect(await editor.problems('tests/deep/a.typed')).toEqual([
      '1:4 1: expected bool, but found int',
      '1:15 true: expected int, but found bool',
      '1:25 y: y is not declared',
    ]);
  });

  test.each([
    ['factorial.lucid', 'lucid/factorial.lucid'],
    ['power.kid', 'kid/power.kid'],
  ])('in %s are those of the reader that run uses', async (name, path) => {
    editor.open(name, example(path));
    expect(await editor.problems(name)).toEqual([]);
    editor.open(name, `${example(path)}\n)`);
    expect(await editor.problems(name)).toEqual([expect.stringMatching(/^\d+:1 \): /)]);
  });

  test('may be warnings', async () => {
    editor.open('a.decl', 'clear x');
    expect(await editor.problems('a.decl')).toEqual(['1:1 clear x: warning: this clears x']);
  });

  test.each([
    ['astral characters', '(print("😀😀"); nope)', '1:17 nope'],
    ['CRLF', '(print("a");\r\n\r\n  nope)', '3:3 nope'],
    ['CR', '(print("a");\r  nope)', '2:3 nope'],
    ['a byte order mark', '\uFEFF(nope)', '1:3 nope'],
    ['a stray astral character', '1 + 😀', '1:5 😀'],
  ])('are placed in UTF-16 units, with %s', async (_, text, place) => {
    editor.open('a.tig', text);
    expect((await editor.problems('a.tig')).map((problem) => problem.split(': ')[0])).toEqual([place]);
  });

  test('are none in a file of no known language, and go when a file is closed', async () => {
    editor.open('notes.txt', 'print 1 +;');
    expect(await editor.problems('notes.txt')).toEqual([]);
    editor.open('b.lox', '+');
    expect(await editor.problems('b.lox')).toHaveLength(1);
    editor.close('b.lox');
    expect(await editor.problems('b.lox')).toEqual([]);
  });
});

test('colours come from the tokens of the definition, line by line, in a text that does not parse', async () => {
  editor.open('c.tig', 'let /* 😀\r\n more */ function f(n: int) = f("😀", 12 +');
  expect((await editor.colours('c.tig')).filter((token) => !token.startsWith('operator'))).toEqual([
    ...['keyword let', 'comment /* 😀', 'comment more */', 'keyword function', 'function f', 'variable n'],
    ...['variable int', 'function f', 'string "😀"', 'number 12'],
  ]);
});

test.each([
  ['the innermost variable', 'a.lox', 'var a = 1; { var a = 2; print ‸a; }', ['1:18 a']],
  ['the outer one, once the block has ended', 'a.lox', 'var a = 1; { var a = 2; } print a‸;', ['1:5 a']],
  ['a global that is defined later', 'a.lox', 'fun f() { return ‸g(); }\nfun g() {}', ['2:5 g']],
  ['a captured parameter', 'a.lox', 'fun f(n) { fun g() { return ‸n; } }', ['1:7 n']],
  ['a method', 'a.lox', 'fun f(o) { o.‸m(); }\nclass A { m() {} }', ['2:11 m']],
  ['nothing, for what is not declared', 'a.lox', 'print ‸nope;', []],
  ['nothing, for a keyword', 'a.lox', 'var a; pr‸int a;', []],
  ['the outer name, within its own shadow', 'a.lambda', 'let x = 1 in let x = ‸x in x', ['1:5 x']],
  ['a name that sugar binds', 'a.lambda', 'letrec f n = ‸f n in f 1', ['1:8 f']],
  ['a later function of the batch', 'a.tig', 'let function a() = ‸b()\n function b() = a() in end', ['2:11 b']],
  ['a later type', 'a.tig', 'let type l = {next: ‸t}\n type t = array of l in end', ['2:7 t']],
  [
    'a function, and not the variable of its name',
    'a.tig',
    'let function f() = () in let var f := 1 in f end; ‸f() end',
    ['1:14 f'],
  ],
  ['a name in any case', 'a.pl0', 'var Count;\nprocedure p; var count; COUNT := 1;\n‸COUNT := 2.', ['1:5 Count']],
  ['the first mention of a cell that needs no declaration', 'a.l', 'y := 1; x := 2; y := ‸x', ['1:9 x']],
  ['a declaration that only the static side knows', 'a.decl', 'clear x int x clear ‸x', ['1:13 x']],
  ['one of several that braces declare', 'a.decl', 'int y with x = 1, y { clear ‸y }', ['1:19 y']],
  ['a parameter, under a layout', 'a.snake', 'n = 1\r\ndef f(n):\r\n    return ‸n\r\n', ['2:7 n']],
  ['a name after astral characters', 'a.lox', 'print "😀"; var b; print "😀" + ‸b;', ['1:17 b']],
  ['a name beyond a syntax error', 'a.lox', 'var a = ;\nfun f(a) { print (a + ; print ‸a; ', ['2:7 a']],
])('a name leads to %s', async (_, name, text, places) => {
  expect(await editor.definition(name, text)).toEqual(places);
});

test('references are those of one declaration', async () => {
  const text = 'var ‸a = 1;\nfun f(a) { print a; }\na = a + 1;';
  expect(await editor.references('a.lox', text)).toEqual(['1:5 a', '3:1 a', '3:5 a']);
  expect(await editor.references('a.lox', text, false)).toEqual(['3:1 a', '3:5 a']);
});

describe('completion', () => {
  test.each([
    [
      'a block',
      'a.lox',
      'var a; { var gone; } fun f(p) { var b; ‸ var later; } var z;',
      ['b', 'p', 'clock', 'a', 'f', 'z'],
    ],
    ['the outermost scope', 'a.lox', 'var a; { var gone; }\nprint a‸\nvar z;', ['clock', 'a']],
    [
      'blocks that are still open',
      'a.lox',
      'fun f(p) { if (p) { while (p) { var q = 1; print (q + ‸',
      ['q', 'p', 'clock', 'f'],
    ],
    ['a word that is a keyword so far', 'a.lox', '{ var format; print for‸; }', ['format', 'clock']],
    ['the body of a let', 'a.lambda', 'let one = 1 in (lambda gone . 1) (lambda two . ‸', ['two', 'one']],
    ['a typed language', 'a.typed', 'let n = 1 in let m = true in if ‸', ['m', 'n']],
    [
      'nested procedures',
      'a.pl0',
      'var x; procedure p; var gone; ; procedure q; var y; begin y := ‸ end; .',
      ['y', 'q', 'p', 'x'],
    ],
    ['cells that need no declaration', 'a.l', 'x := n; y := ‸', ['n', 'x', 'y']],
    [
      'an indented block',
      'a.snake',
      'def f(gone):\n    return 1\ndef g(p):\n    if p > 0:\n        ‸\n',
      ['p', 'g', 'f'],
    ],
    ['a field', 'a.lox', 'class A { size() {} }\nA().‸', ['clock', 'A', 'size']],
  ])('has the names in scope in %s', async (_, name, text, names) => {
    expect((await editor.completion(name, text)).names).toEqual(names);
  });

  test("has a language's own library, in a text that stops short", async () => {
    const { names } = await editor.completion('a.tig', 'let var n := 1 function f(k: int): int = if k then pr‸');
    expect(names.slice(0, 3)).toEqual(['k', 'f', 'n']);
    expect(names).toContain('printi');
    expect(names.filter((name) => name.includes('#') || name === 'pr')).toEqual([]);
  });

  test('has the keywords, but not the words of a layout, and nothing in a comment or a string', async () => {
    const { keywords } = await editor.completion('a.snake', '‸');
    expect(keywords).toEqual(expect.arrayContaining(['def', 'while']));
    expect(keywords.filter((word) => !/^[a-z]+$/i.test(word) || word === 'NEWLINE')).toEqual([]);
    for (const text of ['var a; // a ‸', 'var a = "a ‸";'])
      expect(await editor.completion('a.lox', text)).toEqual({ keywords: [], names: [] });
  });
});
