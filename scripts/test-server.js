// Part of the package's test: an installed command serves an editor.
const { deepEqual, equal, match } = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { createProtocolConnection } = require('vscode-languageserver-protocol/node');

async function converse(editor, folder) {
  const open = (name, text) => {
    const uri = pathToFileURL(join(folder, name)).href;
    editor.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId: '', version: 1, text } });
    return { uri };
  };
  const definition = (textDocument, character) =>
    editor.sendRequest('textDocument/definition', { textDocument, position: { line: 0, character } });
  const published = new Promise((resolve) => editor.onNotification('textDocument/publishDiagnostics', resolve));
  const setup = { processId: process.pid, capabilities: {}, initializationOptions: { timeout: 100 } };
  await editor.sendRequest('initialize', { ...setup, rootUri: pathToFileURL(folder).href });

  const program = open('half.lox', 'var a; print a +');
  match((await published).diagnostics[0].message, /^syntax error/);
  deepEqual((await definition(program, 13))[0].range.start, { line: 0, character: 4 });

  const mine = open('mine.sem', 'language Mine extends L\nlaw same: [[ continue ; Cmd ]] = [[ Cmd ]]');
  equal(existsSync(fileURLToPath((await definition(mine, 22))[0].uri)), true, 'the bundled definitions are missing');
  const [lens] = await editor.sendRequest('textDocument/codeLens', { textDocument: mine });
  equal((await editor.sendRequest('workspace/executeCommand', lens.command)).verdict, 'proved');

  await editor.sendRequest('shutdown');
  await editor.sendNotification('exit');
}

async function serveAnEditor(node, command, cwd) {
  const server = spawn(node, [command, 'lsp', '--stdio'], {
    cwd,
    stdio: ['pipe', 'pipe', 'inherit'],
    timeout: 300_000,
  });
  const [editor, ended] = [createProtocolConnection(server.stdout, server.stdin), once(server, 'exit')];
  // A server that dies would otherwise leave us waiting for nothing, and Node would end as if all were well.
  let isDone = false;
  editor.listen();
  try {
    await Promise.race([converse(editor, cwd).then(() => (isDone = true)), ended]);
    deepEqual({ status: (await ended)[0], isDone }, { status: 0, isDone: true });
  } finally {
    editor.dispose();
    server.kill();
  }
}

module.exports = { serveAnEditor };
