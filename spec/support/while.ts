import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { memoryOf } from '../../compiler/execute';
import { chosen, type Choices } from '../../proofs/generators/choices';
import { bundledDefinition, loadLanguage } from '../../semantics/load';
import { entry, range } from '../../theories/collections';
import { sourceOf } from '../../theories/text/source';
import { readProgram } from './programs';

const languages = new Map();

export const program = (text: string, language = 'while') =>
  readProgram(
    entry(languages, language, () => loadLanguage(bundledDefinition(language))),
    sourceOf('program', text),
  );

export const example = (name: string) => readFileSync(join(__dirname, '../../examples/while', `${name}.while`), 'utf8');

/** From `{ x: 1, 'a[2]': 3 }`. */
export const memory = (settings: Record<string, number>) =>
  memoryOf(Object.entries(settings).map(([name, value]) => [name, BigInt(value)]));

/** Few cells and small numbers, so that subscripts often meet. */
class Writer {
  constructor(
    private readonly choices: Choices,
    private readonly arrays: boolean,
  ) {}

  place(depth: number): string {
    const element = this.arrays && depth > 0 && this.choices.rarely(2);
    return element
      ? `${this.choices.among(['a', 'a', 'b'])}[${this.integer(depth - 1)}]`
      : this.choices.among([...'xyi']);
  }

  integer(depth: number): string {
    const form = this.choices.below(depth > 0 ? 6 : 3);
    if (form === 2) return String(this.choices.below(4) - 1);
    if (form < 4) return this.place(depth);
    const sign = this.choices.among(['+', '-', '+', '-', '*', 'div', 'mod']);
    return `(${this.integer(depth - 1)} ${sign} ${this.integer(depth - 1)})`;
  }

  condition(depth: number): string {
    const form = this.choices.below(depth > 0 ? 7 : 3);
    if (form < 3)
      return `${this.integer(2)} ${this.choices.among(['<', '=', '<=', '<>', '>', '>='])} ${this.integer(1)}`;
    if (form === 3) return this.choices.rarely(2) ? `even ${this.place(1)}` : `not (${this.condition(depth - 1)})`;
    return `(${this.condition(depth - 1)} ${['and', 'or', '=>'][form - 4]} ${this.condition(depth - 1)})`;
  }

  /** A loop has a counter of its own, and ends within three rounds. */
  command(depth: number): string {
    const inner = () => this.command(depth - 1);
    const form = this.choices.below(depth > 0 ? 10 : 2);
    const targets = range(form === 1 ? 2 + this.choices.below(2) : 1);
    if (form < 2) return `${targets.map(() => this.place(2))} := ${targets.map(() => this.integer(2))}`;
    if (form < 6) return `(${inner()}; ${inner()})`;
    if (form < 8) return `(if ${this.condition(1)} then ${inner()} else ${inner()})`;
    if (form === 8) return this.choices.rarely(3) ? `assert ${this.condition(1)}` : 'skip';
    const k = `k${depth}`;
    return `(${k} := 0; while ${k} < 3 and ${this.condition(0)} do (${inner()}; ${k} := ${k} + 1))`;
  }
}

/** A program, a condition and some initial memories. */
export const generatedPrograms = (arrays: boolean) =>
  chosen(400, (choices) => {
    const writer = new Writer(choices, arrays);
    const [text, post] = [`${writer.command(3)}; ${writer.command(2)}`, writer.condition(1)];
    const places = [...'xyi', ...range(4).flatMap((i) => (arrays ? [`a[${i - 1}]`, `b[${i - 1}]`] : []))];
    const starts = range(4).map(() => Object.fromEntries(places.map((place) => [place, choices.below(5) - 2])));
    return { text, post, starts };
  });
