import type { Counterexample } from '../../../proofs/suite';
import type { LawJudgement } from '../../engine/laws';
import type { Session } from '../../link';
import { button, complaint, hint, html, scroller } from '../dom';
import { Engine } from '../engine';
import type { View } from './view';

function counterexampleOf({ instance, where, left, right, isProgram }: Counterexample): HTMLElement {
  const [what, first, second] = isProgram
    ? ['program', 'statically', 'when run']
    : ['instance', 'left side', 'right side'];
  const rows = [[what, instance], ...where, [first, left], [second, right]];
  return html(
    'dl',
    { 'aria-label': 'Counterexample' },
    rows.flatMap(([term, text]) => [html('dt', {}, [term]), html('dd', {}, [text])]),
  );
}

function rowOf({ name, verdict, note, counterexample, problem }: LawJudgement): HTMLElement {
  return html('li', { class: verdict }, [
    html('span', { class: 'verdict' }, [verdict]),
    html('code', {}, [name]),
    html('span', { class: 'hint' }, [note]),
    ...(counterexample ? [counterexampleOf(counterexample)] : []),
    ...(problem ? [complaint(problem.full)] : []),
  ]);
}

export function lawsView(): View & { readonly check: (session: Session) => void } {
  const engine = new Engine('laws');
  const [findings, status] = [scroller('Findings', 'padded'), html('span', { class: 'hint', role: 'status' })];
  const caveat = hint(
    'The page tests each law, and the derived code of each construct, on generated instances. Tested is not proved: ' +
      'to prove them, save the text and run ',
    html('code', {}, ['semimp check FILE --prove']),
    '.',
  );
  let [current, checked]: (Session | undefined)[] = [];

  function check(session: Session): void {
    // Whatever did not hold goes first.
    const [failing, holding] = [html('ul', { class: 'laws' }), html('ul', { class: 'laws' })];
    const trouble = html('div');
    checked = session;
    status.textContent = 'Testing…';
    findings.classList.remove('stale');
    findings.replaceChildren(trouble, failing, holding, caveat);
    engine.ask(
      session,
      (outcome) => {
        status.textContent = outcome.kind === 'answer' ? outcome.answer : '';
        if (outcome.kind === 'problem') trouble.append(complaint(outcome.problem.full));
      },
      (judgement) => (/tested|proved/.test(judgement.verdict) ? holding : failing).append(rowOf(judgement)),
    );
  }

  const start = button('Check laws', () => current && check(current), { class: 'primary' });
  return {
    id: 'laws',
    title: 'Laws',
    kinds: ['language', 'theory'],
    element: html('div', {}, [html('div', { class: 'controls' }, [start, status]), findings]),
    check,
    refresh: (session) => {
      current = session;
      findings.classList.toggle('stale', checked !== undefined && checked.definition !== session.definition);
    },
    reset: () => {
      engine.stop();
      checked = undefined;
      status.textContent = '';
      findings.replaceChildren(caveat);
    },
  };
}
