// CodeMirror, as the page uses it: for the two editors, and for listings.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { EditorState, StateEffect, StateField, type Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type DecorationSet,
} from '@codemirror/view';
import type { Problem } from '../engine/subject';
import type { Range } from '../workspace';
import { colouring } from './notations';

/** A layer of marks, which is replaced as a whole and meanwhile moves with the text. */
function layer(): { replace: ReturnType<typeof StateEffect.define<DecorationSet>>; field: Extension } {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? marks.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const layers = { colours: layer(), marks: layer() };

interface EditorOptions {
  readonly label: string;
  /** If absent, the text is read-only. */
  readonly onEdit?: (text: string) => void;
  readonly onSelect?: (range: Range) => void;
}

export class Editor {
  private readonly view = new EditorView();
  readonly element = this.view.dom;

  constructor(private readonly options: EditorOptions) {
    this.load('');
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get selection(): Range {
    return this.view.state.selection.main;
  }

  /** Starts afresh, with no history and no marks. */
  load(doc: string, notation: Extension = []): void {
    const { label, onEdit, onSelect } = this.options;
    const extensions = [
      onEdit ? [lineNumbers(), history(), bracketMatching()] : EditorState.readOnly.of(true),
      highlightSpecialChars(),
      // Tab is left to move the focus, and Mod-Enter to run.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap, ...lintKeymap]),
      colouring,
      notation,
      layers.colours.field,
      layers.marks.field,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) onEdit?.(this.text);
        if (selectionSet) onSelect?.(this.selection);
      }),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Changes a listing's text, and stays at the same place in it. */
  replace(insert: string): void {
    const { scrollLeft, scrollTop } = this.view.scrollDOM;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    this.view.scrollDOM.scrollTo(scrollLeft, scrollTop);
  }

  private decorations(ranges: readonly (Range & { readonly colour: string })[]): DecorationSet {
    const fitting = ranges.filter(({ from, to }) => from < to && to <= this.view.state.doc.length);
    return Decoration.set(
      fitting.map(({ from, to, colour }) => Decoration.mark({ class: `is-${colour}` }).range(from, to)),
      true,
    );
  }

  colour(ranges: readonly (Range & { readonly colour: string })[]): void {
    this.view.dispatch({ effects: layers.colours.replace.of(this.decorations(ranges)) });
  }

  /** Brings the first mark into view, without scrolling the page. */
  mark(ranges: readonly Range[]): void {
    const marks = this.decorations(ranges.map(({ from, to }) => ({ from, to, colour: 'marked' })));
    this.view.dispatch({ effects: layers.marks.replace.of(marks) });
    if (marks.size === 0) return;
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(marks.iter().from);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 4;
  }

  underline(problems: readonly Problem[]): void {
    const { length } = this.view.state.doc;
    const diagnostics = problems.flatMap(({ place, message, warning }) => {
      const severity = warning ? ('warning' as const) : ('error' as const);
      return place ? [{ from: Math.min(place.from, length), to: Math.min(place.to, length), message, severity }] : [];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  lineAt(offset: number): number {
    const { doc } = this.view.state;
    return doc.lineAt(Math.min(offset, doc.length)).number;
  }

  goTo(offset: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(offset, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }
}
