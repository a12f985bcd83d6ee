// The pane of stages.
import type { Extension } from '@codemirror/state';
import type { SourceLink } from '../engine/listing';
import type { Stage } from '../engine/stages';
import type { Session } from '../link';
import { kindOf, type Range, type WorkspaceKind } from '../workspace';
import { codeFor, sourceFor } from './correspondence';
import { complaint, html, part } from './dom';
import { Editor } from './editor';
import { Engine } from './engine';
import { notations } from './notations';
import { Tabs, type Tab } from './tabs';

interface StageTab extends Tab {
  readonly id: Stage;
  readonly notation: Extension;
  /** What it shows. */
  readonly about: string;
}

const compiled: WorkspaceKind[] = ['language', 'lucid'];
const stage = (id: Stage, title: string, notation: Extension, about: string, kinds = compiled): StageTab => ({
  id,
  title,
  notation,
  about,
  kinds,
});

const tabs = [
  stage('tree', 'Tree', notations.actions, "The program's syntax tree."),
  stage('action', 'Action', notations.actions, 'What the program means, in the theory S.'),
  stage('equations', 'Equations', notations.equations, "The language's compiler, derived from its definition."),
  stage('stack', 'Stack code', notations.stack, 'Variable-free code for the stack machine.'),
  stage('kid', 'Kid', notations.kid, "The program in the optimiser's calculus.", [...compiled, 'kid']),
  stage('wat', 'WAT', notations.wat, 'A WebAssembly module, as text.'),
  stage('c', 'C', notations.c, 'A whole C program.'),
  stage('js', 'JS', notations.js, 'A whole JavaScript program, for Node.'),
];

export class Stages {
  private readonly engine = new Engine('stage');
  private readonly listing: Editor;
  private readonly tabs: Tabs<StageTab>;
  private readonly trouble = html('div', { class: 'trouble' });
  private readonly panel = html('div', { class: 'panel' });
  private readonly about = html('span');
  private readonly optimise = html('input', { type: 'checkbox' });
  private shown?: StageTab;
  private origins: readonly SourceLink[] = [];

  constructor(
    private readonly program: Editor,
    change: (change: Partial<Session>) => void,
  ) {
    this.listing = new Editor({
      label: 'Listing',
      onSelect: ({ from }) => program.mark(sourceFor(from, this.origins)),
    });
    this.tabs = new Tabs('Stages', this.panel, tabs, (stage) => change({ stage }));
    this.optimise.addEventListener('change', () => change({ optimised: this.optimise.checked }));
    this.panel.append(this.trouble, this.listing.element);
    part('#stages .bar').append(this.tabs.element);
    part('#stages').append(
      this.panel,
      html('footer', {}, [this.about, html('label', {}, [this.optimise, 'Optimise'])]),
    );
  }

  /** For another workspace, whose listing starts afresh. */
  reset(): void {
    [this.shown, this.origins] = [undefined, []];
  }

  /** Until the next `refresh` is answered, the listing is of an older program. */
  forget(): void {
    this.origins = [];
  }

  refresh(session: Session): void {
    const tab = this.tabs.select(session.stage, kindOf(session));
    this.optimise.checked = session.optimised;
    if (tab === undefined) return;
    this.panel.ariaBusy = 'true';
    this.engine.ask({ ...session, stage: tab.id }, (outcome) => {
      const { text, origins } = outcome.kind === 'answer' ? outcome.answer : { text: undefined, origins: [] };
      this.panel.ariaBusy = 'false';
      this.panel.classList.toggle('stale', text === undefined);
      const problem = outcome.kind === 'problem' ? outcome.problem : undefined;
      const advice = origins.length > 0 ? ' Select source to see what it became.' : '';
      // An error with a place is underlined there, so one quiet line is enough.
      this.trouble.replaceChildren(problem && !problem.place ? complaint(problem.full) : '');
      this.about.textContent = this.about.title = problem?.place ? problem.full.split('\n')[0] : tab.about + advice;
      if (tab !== this.shown) this.listing.load(text ?? '', tab.notation);
      else if (text !== undefined && text !== this.listing.text) this.listing.replace(text);
      [this.shown, this.origins] = [tab, origins];
      this.mark(this.program.selection);
    });
  }

  mark(selection: Range): void {
    this.listing.mark(codeFor(selection, this.origins));
  }
}
