// The two editors, with their errors and colours.
import { EditorView } from '@codemirror/view';
import type { Inspection } from '../engine/inspect';
import type { Pane, Problem } from '../engine/subject';
import type { Range, Workspace } from '../workspace';
import { button, html, part } from './dom';
import { Editor } from './editor';
import { Engine } from './engine';
import { notations } from './notations';

const panes = ['definition', 'program'] as const;

export class Sources {
  readonly editors: Readonly<Record<Pane, Editor>>;
  private readonly footers = {
    definition: html('footer', { role: 'status' }),
    program: html('footer', { role: 'status' }),
  };
  private readonly engine = new Engine('inspect');

  constructor(onEdit: (change: Partial<Workspace>) => void, onSelect: (range: Range) => void) {
    this.editors = {
      definition: new Editor({ label: 'Definition', onEdit: (definition) => onEdit({ definition }) }),
      program: new Editor({ label: 'Program', onEdit: (program) => onEdit({ program }), onSelect }),
    };
    for (const pane of panes) part(`#${pane}`).append(this.editors[pane].element, this.footers[pane]);
  }

  load({ dialect, definition, program }: Workspace): void {
    this.editors.definition.load(definition, notations.actions);
    this.editors.program.load(program, [EditorView.lineWrapping, dialect === 'defined' ? [] : notations[dialect]]);
    for (const pane of panes) this.footers[pane].replaceChildren();
  }

  inspect(workspace: Workspace): void {
    this.engine.ask(workspace, (outcome) => {
      // Positions in an older text would mislead, and a newer question is on its way.
      if (panes.some((pane) => this.editors[pane].text !== workspace[pane])) return;
      this.show(outcome.kind === 'answer' ? outcome.answer : { problems: [outcome.problem] }, workspace);
    });
  }

  private show({ problems, colours }: Inspection, { dialect }: Workspace): void {
    if (colours !== undefined) this.editors.program.colour(colours);
    const paneOf = ({ place }: Problem): Pane => place?.pane ?? (dialect === 'defined' ? 'definition' : 'program');
    for (const pane of panes) {
      const own = problems.filter((problem) => paneOf(problem) === pane);
      this.editors[pane].underline(own);
      this.footers[pane].replaceChildren(
        ...own.map(({ message, full, place, warning }) =>
          button(
            place ? `${this.editors[pane].lineAt(place.from)}: ${message}` : full,
            () => this.editors[pane].goTo(place?.from ?? 0),
            {
              class: warning ? 'warning' : 'error',
              title: 'Go there',
            },
          ),
        ),
      );
    }
  }
}
