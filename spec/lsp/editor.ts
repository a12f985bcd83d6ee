// An editor, as far as the server can tell: the protocol's own client library, on the built command.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

/** In a text that is given to `open`, where the cursor stands. */
const caret = '‸';

const capabilities: lsp.ClientCapabilities = {
  textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
  workspace: { semanticTokens: { refreshSupport: true } },
};

export class Editor {
  readonly server;
  readonly connection;
  readonly messages: string[] = [];
  refreshes = 0;
  private legend: string[] = [];
  private readonly documents = new Map<string, TextDocument>();
  private readonly published = new Map<string, lsp.PublishDiagnosticsParams>();
  private readonly events = new EventEmitter();

  constructor(readonly folder: string) {
    const command = join(__dirname, '..', '..', 'dist', 'cli', 'main.js');
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: '' };
    this.server = spawn(process.execPath, [command, 'lsp', '--stdio'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = lsp.createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, (found) => {
      this.published.set(found.uri, found);
      this.events.emit('published');
    });
    for (const { type } of [lsp.ShowMessageNotification, lsp.LogMessageNotification])
      this.connection.onNotification(type, ({ message }) => void this.messages.push(message));
    this.connection.onRequest(lsp.SemanticTokensRefreshRequest.type, () => void this.refreshes++);
    this.connection.listen();
  }

  /** By default nothing times out, however busy the machine is. */
  async start(timeout = 600): Promise<this> {
    const rootUri = pathToFileURL(this.folder).href;
    const asked = { processId: process.pid, rootUri, capabilities, initializationOptions: { timeout } };
    const offered = await this.connection.sendRequest(lsp.InitializeRequest.type, asked);
    this.legend = offered.capabilities.semanticTokensProvider?.legend.tokenTypes ?? [];
    await this.connection.sendNotification(lsp.InitializedNotification.type, {});
    return this;
  }

  /** Gives the server's exit status. */
  async quit(): Promise<number> {
    const ended = once(this.server, 'exit');
    await this.connection.sendRequest(lsp.ShutdownRequest.type);
    await this.connection.sendNotification(lsp.ExitNotification.type);
    const [status] = await ended;
    return (this.connection.dispose(), status);
  }

  uriOf = (name: string): string => (name.includes(':') ? name : pathToFileURL(join(this.folder, name)).href);

  /** Opens a document, or replaces its text. Gives the cursor's place, as a request takes it. */
  open(name: string, marked = readFileSync(join(this.folder, name), 'utf8'), languageId = 'plaintext') {
    const [uri, text] = [this.uriOf(name), marked.replace(caret, '')];
    const version = (this.documents.get(uri)?.version ?? 0) + 1;
    const document = TextDocument.create(uri, languageId, version, text);
    this.documents.set(uri, document);
    void (version === 1
      ? this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
          textDocument: { uri, languageId, version, text },
        })
      : this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
    return { textDocument: { uri }, position: document.positionAt(marked.indexOf(caret)) };
  }

  type(name: string, range: lsp.Range, text: string): void {
    const uri = this.uriOf(name);
    const [document, contentChanges] = [this.documentAt(uri), [{ range, text }]];
    const { version } = TextDocument.update(document, contentChanges, document.version + 1);
    void this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
      textDocument: { uri, version },
      contentChanges,
    });
  }

  close(name: string): void {
    const uri = this.uriOf(name);
    this.documents.delete(uri);
    void this.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument: { uri } });
  }

  private documentAt(uri: string): TextDocument {
    return this.documents.get(uri) ?? TextDocument.create(uri, '', 0, readFileSync(fileURLToPath(uri), 'utf8'));
  }

  /** `line:column text`, both from 1, with the text that the editor has there. */
  private shown(uri: string, range: lsp.Range): string {
    return `${range.start.line + 1}:${range.start.character + 1} ${this.documentAt(uri).getText(range)}`;
  }

  /** Waits for diagnostics of the present text that are `wanted`. */
  async problems(name: string, wanted: (problems: string[]) => boolean = () => true): Promise<string[]> {
    const uri = this.uriOf(name);
    for (; ; await once(this.events, 'published')) {
      const { version, diagnostics } = this.published.get(uri) ?? {};
      if (diagnostics === undefined || version !== this.documents.get(uri)?.version) continue;
      const problems = diagnostics.map(
        ({ range, severity, message }) =>
          `${this.shown(uri, range)}: ${severity === lsp.DiagnosticSeverity.Warning ? 'warning: ' : ''}${message}`,
      );
      if (wanted(problems)) return problems;
    }
  }

  private places(name: string, found: unknown): string[] {
    return ((found ?? []) as lsp.Location[]).map(
      ({ uri, range }) => (uri === this.uriOf(name) ? '' : `${basename(uri)}:`) + this.shown(uri, range),
    );
  }

  async definition(name: string, marked: string): Promise<string[]> {
    return this.places(name, await this.connection.sendRequest(lsp.DefinitionRequest.type, this.open(name, marked)));
  }

  async references(name: string, marked: string, includeDeclaration = true): Promise<string[]> {
    const asked = { ...this.open(name, marked), context: { includeDeclaration } };
    return this.places(name, await this.connection.sendRequest(lsp.ReferencesRequest.type, asked));
  }

  async hover(name: string, marked: string): Promise<string | undefined> {
    const hover = await this.connection.sendRequest(lsp.HoverRequest.type, this.open(name, marked));
    return (hover?.contents as lsp.MarkupContent | undefined)?.value.replace(/^```.*\n?/gm, '').trimEnd();
  }

  async completion(name: string, marked: string): Promise<{ keywords: string[]; names: string[] }> {
    const items = await this.connection.sendRequest(lsp.CompletionRequest.type, this.open(name, marked));
    const labels = (keywords: boolean): string[] =>
      ((items ?? []) as lsp.CompletionItem[])
        .filter(({ kind }) => (kind === lsp.CompletionItemKind.Keyword) === keywords)
        .map(({ label }) => label);
    return { keywords: labels(true), names: labels(false) };
  }

  /** `type text` for each token. */
  async colours(name: string): Promise<string[]> {
    const uri = this.uriOf(name);
    const { data = [] } =
      (await this.connection.sendRequest(lsp.SemanticTokensRequest.type, { textDocument: { uri } })) ?? {};
    const found: string[] = [];
    for (let [i, line, column] = [0, 0, 0]; i < data.length; i += 5) {
      [line, column] = [line + data[i], (data[i] === 0 ? column : 0) + data[i + 1]];
      const text = this.documentAt(uri).getText(lsp.Range.create(line, column, line, column + data[i + 2]));
      found.push(`${this.legend[data[i + 3]]} ${text}`);
    }
    return found;
  }
}
