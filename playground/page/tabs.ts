import type { WorkspaceKind } from '../workspace';
import { button, html } from './dom';

export interface Tab {
  readonly id: string;
  readonly title: string;
  /** The workspaces that have it. */
  readonly kinds: readonly WorkspaceKind[];
}

/** A row of tabs, with the keys of the ARIA pattern. */
export class Tabs<Each extends Tab> {
  readonly element: HTMLElement;
  private readonly buttons: ReadonlyMap<Each, HTMLButtonElement>;

  constructor(
    label: string,
    private readonly panel: HTMLElement,
    tabs: readonly Each[],
    choose: (id: string) => void,
  ) {
    panel.setAttribute('role', 'tabpanel');
    this.buttons = new Map(
      tabs.map((tab) => [tab, button(tab.title, () => choose(tab.id), { role: 'tab', id: `tab-${tab.id}` })]),
    );
    this.element = html('div', { role: 'tablist', 'aria-label': label }, [...this.buttons.values()]);
    this.element.addEventListener('keydown', (event) => {
      const shown = [...this.buttons.values()].filter(({ hidden }) => !hidden);
      const here = shown.findIndex((each) => each === event.target);
      const moves = new Map(Object.entries({ ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 }));
      const goal = moves.get(event.key);
      if (goal === undefined || event.altKey) return;
      event.preventDefault();
      shown.at(goal % shown.length)?.focus();
      shown.at(goal % shown.length)?.click();
    });
  }

  /** Selects the tab that is wanted, or else the first that this kind of workspace has. */
  select(wanted: string, kind: WorkspaceKind): Each | undefined {
    const offered = [...this.buttons.keys()].filter(({ kinds }) => kinds.includes(kind));
    const selected = offered.find(({ id }) => id === wanted) ?? offered.at(0);
    for (const [tab, element] of this.buttons) {
      element.hidden = !offered.includes(tab);
      element.tabIndex = tab === selected ? 0 : -1;
      element.ariaSelected = String(tab === selected);
      if (tab === selected) this.panel.setAttribute('aria-labelledby', element.id);
    }
    return selected;
  }
}
