// What the editors show while the user types: errors, and the colours of a program in the user's own language.
import { coloursOf, type Coloured } from '../../semantics/syntax/colours';
import { readKid } from '../../theories/kid/read';
import { attempt, separately, type Diagnostic } from '../../theories/text/diagnostic';
import { kindOf, type Workspace } from '../workspace';
import { suiteIn } from './laws';
import { languageIn, lucidIn, problemOf, programIn, sourceIn, type Problem } from './subject';

export interface Inspection {
  readonly problems: readonly Problem[];
  /** Absent while the definition cannot be read, so that the old colours stay. */
  readonly colours?: readonly Coloured[];
}

const mostColoured = 100_000;

/** Names keep the colour of plain text. */
function coloursIn(workspace: Workspace): Coloured[] {
  const found: Coloured[] = [];
  for (const each of coloursOf(languageIn(workspace), sourceIn(workspace, 'program')))
    if (each.colour !== 'name' && found.push(each) >= mostColoured) break;
  return found;
}

/** Reads the workspace, and gives its warnings. */
function read(workspace: Workspace): readonly Diagnostic[] {
  switch (kindOf(workspace)) {
    case 'language':
      return (programIn(workspace), suiteIn(workspace), programIn(workspace).warnings ?? []);
    case 'theory':
      return (suiteIn(workspace), []);
    case 'lucid':
      return lucidIn({ ...workspace, take: '' }).tree.warnings;
    case 'kid':
      return (readKid(sourceIn(workspace, 'program')), []);
  }
}

export function inspect(workspace: Workspace): Inspection {
  const reading = attempt(() => read(workspace));
  const problems =
    reading._tag === 'Left'
      ? separately(reading.left).map(problemOf)
      : reading.right.map((warning) => ({ ...problemOf(warning), warning: true }));
  if (kindOf(workspace) !== 'language') return { problems, colours: [] };
  const colours = attempt(() => coloursIn(workspace));
  return { problems, colours: colours._tag === 'Right' ? colours.right : undefined };
}
