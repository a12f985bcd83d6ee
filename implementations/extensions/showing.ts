// The text that a run prints for a value, by the structure of its domain.
import { reachable } from '../../theories/collections';
import { limits } from '../../theories/limits';
import { constructorsOf } from '../../theories/terms/constructors';
import { domainOf, integers, truths, type Constructor, type Letter } from '../../theories/terms/domain';
import { reject } from '../../theories/text/diagnostic';
import { cString, piece } from '../backends/c/context';
import { cLayout } from '../backends/c/data';
import { cReals } from '../backends/c/reals';
import { cTexts } from '../backends/c/texts';
import { jsLayout } from '../backends/js/data';
import { growth, jsText, surrogates } from '../backends/js/prelude';
import type { Emitting, HeapText } from '../heap-code';

function kindOf(domain: Letter): 'integer' | 'truth' | 'real' | 'text' | 'data' | 'opaque' {
  const { name, structure } = domainOf(domain);
  if (domain === integers.letter || domain === truths.letter) return domain === truths.letter ? 'truth' : 'integer';
  const { kind } = structure ?? reject(`a machine cannot make a text of ${name}`);
  return kind === 'real' || kind === 'text' || kind === 'data' ? kind : 'opaque';
}

const opaqueText = (domain: Letter): string => domainOf(domain).print(domainOf(domain).simplest[0]);

/** The words and the fields of a constructed value, last first. */
function partsOf({ name, fields }: Constructor): (string | number)[] {
  const inside = Array.from(fields, (_, i) => [i === 0 ? `${name}(` : ', ', i]).flat();
  return fields === '' ? [name] : [...inside, ')'].reverse();
}

const jsSpelling = piece(growth, surrogates)`
function spelled(parts, value) {
  let text = "";
  for (const pending = [[parts, value]]; pending.length > 0; ) {
    const part = pending.pop();
    grow(1);
    if (typeof part !== "string") pending.push(...part[0](part[1]));
    else if ((text += part).length > ${limits.textLength}) limit("text");
  }
  return noted(text);
}`;

function jsPart(context: Emitting, domain: Letter, value: string): string {
  const kind = kindOf(domain);
  if (kind === 'text') return String.raw`'"' + ${value}.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n") + '"'`;
  if (kind === 'real') return `(Object.is(${value}, -0) ? "-0" : String(${value}))`;
  if (kind !== 'data') return kind === 'opaque' ? jsText(context, opaqueText(domain)) : `String(${value})`;
  const name = context.shared(domain, `parts_of_${domainOf(domain).name}`, (own) => {
    const cases = constructorsOf(domain).map((maker) => {
      const { test, field } = jsLayout(context, maker);
      const parts = partsOf(maker).map((part) =>
        typeof part === 'string' ? JSON.stringify(part) : jsPart(context, maker.fields[part], field('value', part)),
      );
      return `  if (${test('value')}) return [${parts.join(', ')}];\n`;
    });
    return `function ${own}(value) {\n${cases.join('')}}`;
  });
  return `[${name}, ${value}]`;
}

function cBody(context: Emitting, domain: Letter): string {
  const kind = kindOf(domain);
  if (kind === 'integer') return '  char digits[24];\n  spell_bytes(digits, (size_t)sprintf(digits, "%lld", word));\n';
  if (kind === 'truth') return '  spell_string((Z)(word ? "true" : "false"));\n';
  if (kind === 'real') return `  spell_string((Z)${context.call(cReals.numeral, 'real_numeral', 'word')});\n`;
  if (kind === 'text') return '  spell_quoted(word);\n';
  if (kind === 'opaque') return `  (void)word, spell_string((Z)${cString(opaqueText(domain))});\n`;
  const cases = constructorsOf(domain).map((maker) => {
    const { test, field } = cLayout(context, maker);
    const parts = partsOf(maker).map((part) =>
      typeof part === 'string'
        ? `spell_string, (Z)${cString(part)}`
        : `${cSpeller(context, maker.fields[part])}, ${field('word', part)}`,
    );
    return `  if (${test('word')}) ${parts.map((part) => `spell_later(${part})`).join(', ')};\n`;
  });
  return `  (void)word;\n${cases.join('')}`;
}

function cSpeller(context: Emitting, domain: Letter): string {
  context.need(cTexts.spelling);
  return context.shared(domain, `spell_${domainOf(domain).name}`, (name) => {
    if (kindOf(domain) === 'data') context.need({ text: `static void ${name}(Z word);` });
    return `static void ${name}(Z word) {\n${cBody(context, domain)}}`;
  });
}

export function showing(domain: Letter): HeapText {
  const kind = kindOf(domain);
  if (kind === 'text') return { js: (_, text) => text, c: (_, text) => text };
  const fieldsIn = (type: Letter): Letter[] => constructorsOf(type).flatMap(({ fields }) => [...fields]);
  return {
    tests: [...reachable([domain], fieldsIn)],
    js: (site, value) =>
      kind === 'data'
        ? site.call(jsSpelling, 'spelled', `...${jsPart(site, domain, value)}`)
        : jsPart(site, domain, value),
    c: (site, word) => `spelled(${cSpeller(site, domain)}, ${word})`,
  };
}
