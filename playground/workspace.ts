/** All that the user has typed. */
export interface Workspace {
  /** Where the program's language comes from. Lucid and Kid have no definition. */
  readonly dialect: 'defined' | 'lucid' | 'kid';
  /** The text of a `.sem` file, or of a `.laws` file. Either may begin with the theories that it uses. */
  readonly definition: string;
  readonly program: string;
  readonly input: string;
  /** First values, as in `n=5 a[2]=7`. */
  readonly store: string;
  /** For Lucid: how many values to print. If blank, as many as the program asks for. */
  readonly take: string;
}

export const blank: Workspace = { dialect: 'defined', definition: '', program: '', input: '', store: '', take: '' };

export const workspaceFields = Object.keys(blank) as readonly (keyof Workspace)[];

export function differ<Each>(first: Each, second: Each, fields: readonly (keyof Each)[]): boolean {
  return fields.some((field) => first[field] !== second[field]);
}

/** What a workspace holds, which decides the panes and tabs that it gets. */
export type WorkspaceKind = 'language' | 'theory' | 'lucid' | 'kid';

export function kindOf({ dialect, definition }: Workspace): WorkspaceKind {
  if (dialect !== 'defined') return dialect;
  return /^(?:\s|--.*\n)*theory\b/.test(definition) && !/^language\s/m.test(definition) ? 'theory' : 'language';
}

export interface Range {
  readonly from: number;
  readonly to: number;
}
