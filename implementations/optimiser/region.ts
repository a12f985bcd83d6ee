// A block while it is being built, with the value that each cell has at its end.
import { block, nextSerial, type Atom, type Block, type Statement } from '../../theories/kid/term';
import type { Span } from '../../theories/text/source';
import { Elements } from './elements';
import type { Variables } from './unit';

/** Straight code in which nothing looks at the store. Its loads come first, so its cells are free to hold values. */
interface Segment {
  readonly loads: Statement[];
  loaded?: Set<string>;
  readonly statements: Statement[];
  /** The variables of the statement before it. */
  readonly opening: Variables;
  readonly start: number;
  elements?: Elements;
}

function segment(opening: Variables): Segment {
  return { loads: [], statements: [], opening, start: nextSerial() };
}

export class Region {
  readonly values = new Map<string, Atom>();
  /** The cells whose values the store does not have yet, each with the place of its assignment. */
  readonly unsaved = new Map<string, Span | undefined>();
  open = true;
  private readonly finished: Statement[] = [];
  private current: Segment;

  constructor(
    readonly depth: number,
    /** Inside a loop: the arguments for its next round, and whether there is one. */
    public next: readonly Atom[] | undefined,
    opening: Variables = [],
  ) {
    this.current = segment(opening);
  }

  get elements(): Elements {
    return (this.current.elements ??= new Elements());
  }

  add(statement: Statement): void {
    this.current.statements.push(statement);
  }

  addLoad(cell: string, load: Statement): void {
    this.current.loads.push(load);
    (this.current.loaded ??= new Set()).add(cell);
    this.values.set(cell, load.targets[0]);
  }

  /** Ends the segment: what came last may have looked at the store. */
  endSegment(opening: Variables = []): void {
    for (const load of this.current.loads) this.finished.push(load);
    for (const statement of this.current.statements) this.finished.push(statement);
    this.current = segment(opening);
  }

  /** Whether a value that is now assigned to a cell could have been put there when it was computed. */
  couldHold(cell: string, value: Variables[number]): boolean {
    const { start, opening, loaded } = this.current;
    return value.serial > start || (opening.includes(value) && !loaded?.has(cell));
  }

  close(results: readonly Atom[], parameters?: Variables): Block {
    this.endSegment();
    this.open = false;
    return block(this.finished, results, parameters);
  }
}
