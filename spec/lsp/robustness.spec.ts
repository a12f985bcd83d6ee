import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as lsp from 'vscode-languageserver-protocol';
import { root, scratch } from '../support/cli';
import { Editor } from './editor';

const read = (path: string) => readFileSync(join(root, path), 'utf8');

const endless = `language Endless
extension .endless
uses Statics
token Slow : String = /(a+)+b/
sort Stmt : () -> ()
program Stmt
Stmt [[ spin Id ]] = variable(Id) ; contents(Id) >- writeint    static fix a. a
Stmt [[ Slow ]]    = skip
`;

/** The pattern of Slow takes time exponential in this. */
const slow = 'a'.repeat(60);

test('an endless static action is an error, and an endless check gives way to the next edit', async () => {
  const editor = await new Editor(scratch({ 'endless.sem': endless })).start();
  expect(await editor.definition('p.endless', 'spin ‸x')).toEqual(['1:6 x']);
  expect(await editor.problems('p.endless')).toEqual([expect.stringContaining("in the definition's static action")]);
  editor.open('p.endless', slow);
  editor.open('p.lox', 'print 1;');
  // By the time that this is answered, the server has heard of both.
  await editor.colours('p.lox');
  editor.open('p.endless', 'aab');
  expect(await editor.problems('p.endless')).toEqual([]);
  expect(await editor.problems('p.lox')).toEqual([]);
  expect(await editor.quit()).toBe(0);
});

test('what takes too long is given up, and the server goes on', async () => {
  const editor = await new Editor(scratch({ 'endless.sem': endless })).start(4);
  editor.open('p.endless', slow);
  expect(await editor.colours('p.endless')).toEqual([]);
  expect(await editor.problems('p.endless')).toEqual([expect.stringContaining('it took more than 4 s')]);
  editor.open('p.endless', 'aab');
  expect(await editor.colours('p.endless')).toEqual(['string aab']);
  expect(await editor.quit()).toBe(0);
});

test('every question is answered about texts that are cut short, or have a piece missing', async () => {
  const editor = await new Editor(scratch({ 'snake.sem': read('examples/layout/snake.sem') })).start();
  const paths = ['lox/shapes.lox', 'tiger/tree.tig', 'mincaml/closures.ml', 'layout/numbers.snake', 'pl0/queens.pl0'];
  const cuts = 6 * Number(process.env.SEMIMP_TEST_SCALE ?? 1);
  for (const path of [...paths, 'typed/typed.sem', 'handlers/handlers.laws']) {
    const [text, name] = [read(`examples/${path}`), path.replace(/.*\//, '')];
    for (let cut = 1; cut <= cuts; cut++) {
      const offset = Math.floor((cut * text.length) / (cuts + 1));
      const marked = `${text.slice(0, offset)}‸${cut % 2 ? '' : `\ud83d\0${text.slice(offset + 9)}`}`;
      const { textDocument } = editor.open(name, marked);
      await Promise.all([
        editor.references(name, marked),
        editor.hover(name, marked),
        editor.completion(name, marked),
        editor.connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument }),
      ]);
      expect(await editor.colours(name)).not.toEqual([]);
      expect((await editor.problems(name)).filter((problem) => problem.includes('could not be checked'))).toEqual([]);
    }
    editor.close(name);
  }
  expect(editor.messages).toEqual([]);
  await editor.quit();
});

test('a question about no document, or a command with wrong arguments, does no harm', async () => {
  const editor = await new Editor(scratch()).start();
  const nowhere = { textDocument: { uri: editor.uriOf('nowhere.sem') }, position: { line: 9, character: 9 } };
  expect(await editor.connection.sendRequest(lsp.HoverRequest.type, nowhere)).toBeNull();
  const wrong = { command: 'semimp.checkLaw', arguments: [1] };
  await expect(editor.connection.sendRequest(lsp.ExecuteCommandRequest.type, wrong)).rejects.toThrow('expected');
  expect(await editor.quit()).toBe(0);
});
