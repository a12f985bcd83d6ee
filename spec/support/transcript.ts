// The commands that a page of the manual shows, with what it says they print.
//
// - A `console` block is a transcript if a line of it starts with `$ semimp` or `$ node`, unless its fence says `console skip`.
//   Each `$ ` line is a shell command, and the lines after it are its standard output and standard error together.
// - A line that is just `…` stands for any number of lines, and a `…` within a line for any text.
// - A command must succeed, unless it ends in a comment such as `# status 2`.
// - A block whose fence says `file=NAME` is written to that file, and one that says `append=NAME` is added to it.

export type Step =
  | { readonly kind: 'file' | 'append'; readonly name: string; readonly text: string }
  | { readonly kind: 'command'; readonly command: string; readonly output: string; readonly status: number };

export const statusIn = (command: string) => Number(/#\s*status (\d+)$/.exec(command)?.[1] ?? 0);

function commandsIn(block: string): Step[] {
  return [...block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, output]) => ({
    kind: 'command',
    command,
    output,
    status: statusIn(command),
  }));
}

export function stepsIn(page: string): Step[] {
  return [...page.matchAll(/^```(.*)\n([^]*?)^```$/gm)].flatMap(([, fence, text]): Step[] => {
    const [, kind, name] = /\b(file|append)=(\S+)/.exec(fence) ?? [];
    if (kind === 'file' || kind === 'append') return [{ kind, name, text }];
    return fence.trim() === 'console' && /^\$ (.*\| )?(semimp|node)\b/m.test(text) ? commandsIn(text) : [];
  });
}

const tidied = (text: string) => `${text.replace(/[ \t]+$/gm, '').trimEnd()}\n`.replace(/^\n$/, '');

export function matches(shown: string, printed: string): boolean {
  const pattern = tidied(shown)
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/^…\n|…/gm, (gap) => (gap === '…' ? '.*' : '(?:.*\\n)*?'));
  return new RegExp(`^${pattern}$`).test(tidied(printed));
}
