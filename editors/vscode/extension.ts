// Starts `semimp lsp` for definitions, theories and programs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commands, window, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, type Executable } from 'vscode-languageclient/node';

/** A user's language has an extension that nothing else claims, so its programs come as plain text. */
const documentSelector = [
  ...['semimp', 'semimp-program', 'plaintext'].map((language) => ({ scheme: 'file', language })),
  { scheme: 'untitled', language: 'semimp' },
];

/** The command in the settings; or else the workspace's own; or else the one on the PATH. */
function server(): Executable {
  const isWindows = process.platform === 'win32';
  const own = (workspace.workspaceFolders ?? [])
    .map(({ uri }) => join(uri.fsPath, 'node_modules', '.bin', isWindows ? 'semimp.cmd' : 'semimp'))
    .find((path) => existsSync(path));
  const command = workspace.getConfiguration('semimp').get<string>('path') || own || 'semimp';
  // On Windows npm installs a command as a batch file, which only a shell can start.
  return { command: isWindows ? `"${command}"` : command, args: ['lsp', '--stdio'], options: { shell: isWindows } };
}

let client: LanguageClient | undefined;

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

/** An untrusted workspace could name any command, so it gets only the highlighting. */
async function restart(): Promise<void> {
  await deactivate();
  if (!workspace.isTrusted) return;
  const initializationOptions = { timeout: workspace.getConfiguration('semimp').get<number>('timeout') };
  const executable = server();
  client = new LanguageClient('semimp', executable, { documentSelector, initializationOptions });
  await client.start().catch(() => {
    const advice = 'Install semimp in the workspace or on the PATH, or give its place in the setting semimp.path.';
    void window.showErrorMessage(`Cannot start "${executable.command} lsp". ${advice}`);
  });
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    commands.registerCommand('semimp.restart', restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('semimp') && restart()),
  );
  await restart();
}
