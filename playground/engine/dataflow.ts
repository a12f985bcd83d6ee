// The dataflow graph: of a run's assignments, or of a Lucid program's streams.
import { reportOf } from '../../proofs/trace/report';
import { trace } from '../../proofs/trace/trace';
import { namedIn, variablesIn, type StreamVariable } from '../../semantics/lucid/flat';
import { present, reachable } from '../../theories/collections';
import { memoryHost } from '../../theories/model/run';
import { matchAt, type Span } from '../../theories/text/source';
import { counted } from '../../theories/text/wording';
import type { Workspace } from '../workspace';
import { drawingOf, type Drawing, type Flow } from './drawing';
import { lucidIn, memoryIn, programIn, rangeIn } from './subject';

const [mostVertices, mostSteps] = [60, 20_000];

function runFlow(workspace: Workspace): Flow {
  const setup = { ...memoryIn(workspace), host: memoryHost(workspace.input), steps: mostSteps };
  const run = trace(programIn(workspace).resolved, setup);
  const { work, span, inputs, assignments, omitted } = reportOf(run, { first: mostVertices, cells: [] });
  const variables = [...inputs.map((input) => ({ ...input, step: 0 })), ...assignments];
  const places = new Map(variables.map(({ variable }, place) => [variable, place]));
  return {
    caption: [
      `Work ${work}, span ${span}${span === 0 ? '' : `, parallelism ${(work / span).toFixed(2)}`}.`,
      run.failure ? `The trace ends early: ${run.failure.message}.` : '',
      omitted > 0
        ? `The first ${mostVertices} assignments are drawn.`
        : work === 0
          ? 'The run assigns nothing; Store can give cells their first values.'
          : '',
    ].join(' '),
    vertices: [
      ...inputs.map(({ variable, value }) => ({ title: variable, detail: `= ${value}`, isInput: true, column: 0 })),
      ...assignments.map(({ variable, expression, value, uses, step }, i) => ({
        title: `${variable} := ${expression}`,
        detail: `= ${value}`,
        isInput: false,
        column: uses.length === 0 ? step : undefined,
        source: rangeIn('program', run.assignments[i].at),
      })),
    ],
    edges: assignments.flatMap(({ uses, step }, i) =>
      uses.map((used) => {
        const from = present(places.get(used));
        return { from, to: inputs.length + i, length: Math.max(1, step - variables[from].step) };
      }),
    ),
  };
}

/** What follows a stream's name where it is defined. */
const restOfLine = ({ source, end }: Span): string =>
  matchAt(/(\(.*?\))?\s*(=|is\b)[^;\n]*/y, source.text, end)?.trim() ?? '';

/** The streams that the user named. A use goes through any that the compiler made. */
function streamFlow(workspace: Workspace): Flow {
  const named = namedIn(lucidIn(workspace).flat);
  const shown = named.slice(0, mostVertices);
  const usedBy = ({ term }: StreamVariable): Set<StreamVariable> =>
    reachable(variablesIn(term), (used) => (used.auxiliary ? variablesIn(used.term) : []));
  return {
    caption: `${counted(named.length, 'stream')}${named.length > shown.length ? `, of which ${shown.length} are drawn` : ''}. An arrow runs from a stream to each that is defined from it.`,
    vertices: shown.map(({ name, term, at }) => ({
      title: name,
      detail: term.kind === 'input' || term.kind === 'argument' ? term.kind : restOfLine(at),
      isInput: term.kind === 'input',
      source: rangeIn('program', at),
    })),
    edges: shown.flatMap((user, to) =>
      [...usedBy(user)].map((used) => ({ from: shown.indexOf(used), to, length: 1 })).filter(({ from }) => from >= 0),
    ),
  };
}

export function dataflowOf(workspace: Workspace): Drawing {
  return drawingOf((workspace.dialect === 'lucid' ? streamFlow : runFlow)(workspace));
}
