import type { StreamRow } from '../../engine/streams';
import { complaint, hint, html, scroller } from '../dom';
import { Engine } from '../engine';
import { pointing, type Pointer, type View } from './view';

function table(streams: readonly StreamRow[], point: Pointer): HTMLElement {
  const times = ['time', ...streams[0].cells.keys()].map((time) => html('th', { scope: 'col' }, [String(time)]));
  const rows = streams.map(({ name, isOutput, source, cells }) =>
    html('tr', { class: isOutput ? 'output' : '' }, [
      pointing(html('th', { scope: 'row' }, [name]), source, point),
      ...cells.map(({ text, why }) => html('td', why === undefined ? {} : { title: why, class: 'unknown' }, [text])),
    ]),
  );
  return html('table', { class: 'streams' }, [html('thead', {}, [html('tr', {}, times)]), html('tbody', {}, rows)]);
}

const legend =
  'The last row is the output. ⊥ is undefined, and ? was not found within the limit on steps. Take sets how many times are shown.';

export function streamsView(point: Pointer): View {
  const engine = new Engine('streams');
  const element = scroller('Streams over time', 'padded');
  return {
    id: 'streams',
    title: 'Streams',
    kinds: ['lucid'],
    element,
    refresh: (session) =>
      engine.ask(session, (outcome) =>
        outcome.kind === 'answer'
          ? element.replaceChildren(table(outcome.answer, point), hint(legend))
          : element.replaceChildren(complaint(outcome.problem.full)),
      ),
    reset: () => element.replaceChildren(),
  };
}
