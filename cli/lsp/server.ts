// The language server. It only keeps the texts and passes questions on, so that it stays awake whatever they hold.
import * as E from 'fp-ts/Either';
import * as t from 'io-ts';
import {
  CodeLensRefreshRequest,
  createConnection,
  ErrorCodes,
  MessageType,
  ResponseError,
  SemanticTokensRefreshRequest,
  ShowMessageNotification,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type Diagnostic,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { version } from '../../package.json';
import type { Jobs } from './analysis/jobs';
import { Analyst, type After } from './analyst';
import { Checker } from './checker';
import { Documents, pathOf } from './documents';
import { checkLaw, Lenses } from './lenses';
import { isNotation, tokenTypes } from './vocabulary';

const capabilities: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  definitionProvider: true,
  declarationProvider: true,
  referencesProvider: true,
  completionProvider: {},
  documentSymbolProvider: true,
  codeLensProvider: {},
  executeCommandProvider: { commands: [checkLaw] },
  semanticTokensProvider: { legend: { tokenTypes: [...tokenTypes], tokenModifiers: [] }, full: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

const Options = t.type({ timeout: t.refinement(t.number, (seconds) => seconds > 0 && seconds <= 86_400) });
const LawArguments = t.tuple([t.string, t.string, t.string]);

const pollMilliseconds = 1000;

class Server {
  private client: ClientCapabilities = {};
  private seconds = 10;
  private readonly documents = new Documents();
  /** Only the second performs static actions, so an endless one holds up nothing but errors. */
  private readonly analysts = { asked: new Analyst(() => this.seconds), checking: new Analyst(() => this.seconds) };
  private readonly checker = new Checker(this.analysts.checking, this.documents, (...found) => this.publish(...found));
  private readonly lenses = new Lenses(this.documents);
  /** The documents that the analyst has failed on. They are not asked about again until they change. */
  private readonly hopeless = new Set<string>();

  constructor(private readonly connection: Connection) {}

  listen(): void {
    this.begin();
    this.followChanges();
    this.answerQuestions();
    this.connection.onExecuteCommand(({ command, arguments: given }, token) =>
      command === checkLaw && LawArguments.is(given)
        ? this.checkLaw(given, token)
        : new ResponseError(ErrorCodes.InvalidParams, `expected ${checkLaw}, with the arguments of a lens`),
    );
    this.documents.listen(this.connection);
    this.connection.listen();
  }

  private begin(): void {
    const { connection, documents, analysts } = this;
    connection.onInitialize(({ capabilities: client, initializationOptions: options, workspaceFolders, rootUri }) => {
      this.client = client;
      if (Options.is(options)) this.seconds = options.timeout;
      const roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      documents.roots = roots.length > 0 ? roots.map((uri) => pathOf(uri)) : [process.cwd()];
      for (const analyst of Object.values(analysts)) analyst.start();
      return { capabilities, serverInfo: { name: 'semimp', version } };
    });
    connection.onInitialized(() => {
      if (!this.client.workspace?.workspaceFolders) return;
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = documents.roots.filter((root) => !removed.some(({ uri }) => pathOf(uri) === root));
        documents.roots = [...kept, ...added.map(({ uri }) => pathOf(uri))];
        this.refreshAll();
      });
    });
    process.on('exit', () => [...Object.values(analysts), this.lenses].forEach((each) => each.stop()));
  }

  private followChanges(): void {
    const { connection, documents, checker } = this;
    documents.onDidChangeContent(({ document: { uri } }) => {
      this.hopeless.delete(uri);
      if (isNotation(documents.pathOf(uri))) this.refreshAll(uri);
      else checker.recheck([uri]);
    });
    documents.onDidClose(({ document: { uri } }) => {
      checker.forget(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      // Its edits may have been thrown away.
      if (isNotation(uri)) this.refreshAll();
    });
    connection.onDidChangeWatchedFiles(() => this.refreshAll());
    setInterval(() => checker.diskHasChanged() && this.refreshAll(), pollMilliseconds).unref();
  }

  private answerQuestions(): void {
    const { connection } = this;
    connection.onHover((at, token) => this.ask('hover', at, [at.position], token));
    connection.onDefinition((at, token) => this.ask('definition', at, [at.position], token));
    connection.onDeclaration((at, token) => this.ask('definition', at, [at.position], token));
    connection.onReferences((at, token) =>
      this.ask('references', at, [at.position, at.context.includeDeclaration], token),
    );
    connection.onCompletion((at, token) => this.ask('completion', at, [at.position], token));
    connection.onDocumentSymbol((at, token) => {
      const nests = this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport === true;
      return this.ask('outline', at, [nests], token);
    });
    connection.onCodeLens(async (at, token) =>
      (await this.ask('laws', at, [], token))?.map((law) => this.lenses.lensFor(at.textDocument.uri, law)),
    );
    connection.languages.semanticTokens.on(
      async (at, token) => (await this.ask('colours', at, [], token)) ?? { data: [] },
    );
  }

  private async ask<Job extends keyof Jobs>(
    job: Job,
    { textDocument: { uri } }: { readonly textDocument: TextDocumentIdentifier },
    rest: After<Job>,
    token: CancellationToken,
  ): Promise<Awaited<ReturnType<Jobs[Job]>> | null> {
    const { documents, hopeless } = this;
    const asked = documents.get(uri)?.version;
    const wanted = (): boolean => !token.isCancellationRequested && !hopeless.has(uri);
    const outcome = await this.analysts.asked.ask(documents.editing(), job, [documents.pathOf(uri), ...rest], wanted);
    if (E.isRight(outcome)) return outcome.right ?? null;
    if (outcome.left.kind === 'failed') {
      this.connection.console.error(`No ${job} for ${uri}: ${outcome.left.why}`);
      if (documents.get(uri)?.version === asked) hopeless.add(uri);
    }
    return null;
  }

  private async checkLaw([uri, owner, name]: t.TypeOf<typeof LawArguments>, token: CancellationToken): Promise<object> {
    const progress = await this.connection.window.createWorkDoneProgress();
    progress.begin(`Checking ${name}`, undefined, undefined, true);
    for (const each of [token, progress.token]) each.onCancellationRequested(() => this.lenses.stop());
    const result = await this.lenses.check(uri, { owner, name }, () => token.isCancellationRequested);
    progress.done();
    const type = ['proved', 'tested'].includes(result.verdict) ? MessageType.Info : MessageType.Warning;
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message: result.report });
    this.checker.recheck([uri]);
    this.askToRefresh(CodeLensRefreshRequest.method, this.client.workspace?.codeLens);
    return result;
  }

  private publish(uri: string, found: readonly Diagnostic[]): void {
    const diagnostics = [...found, ...this.lenses.refutationsIn(uri)];
    void this.connection.sendDiagnostics({ uri, version: this.documents.get(uri)?.version, diagnostics });
  }

  /** Any definition or theory may bear on any document. The one that is `edited` comes first. */
  private refreshAll(...edited: string[]): void {
    this.hopeless.clear();
    this.lenses.forgetAll();
    this.checker.recheck([...this.documents.keys(), ...edited]);
    this.askToRefresh(SemanticTokensRefreshRequest.method, this.client.workspace?.semanticTokens);
  }

  private askToRefresh(method: string, feature?: { readonly refreshSupport?: boolean }): void {
    // An editor that declines is only left with what it has.
    if (feature?.refreshSupport) this.connection.sendRequest(method).catch(() => {});
  }
}

export function serve(): void {
  new Server(createConnection(process.stdin, process.stdout)).listen();
}
