// Programs over pLucid's data, and input for them. Most operands are of the kind that their operator takes.
import fc from 'fast-check';
import { choices } from './generate';

const constants = {
  number: ['0', '2', '~3', '7', '0.5', '~1.25', '3.0', '100000000000000000000', 'index', 'x', 'y', 'n'],
  list: ['nil', '[1 2.5]', "[a [b `c'] ~4]", '[true + []]', 'l'],
  string: ["`'", "`ab'", "`a\\n\\'é'", "`true'", "`<='", 's'],
  truth: ['true', 'false', '"true"'],
  any: ['"dog"', '"+"', 'eod', 'error', 'z'],
};

/** In each, # stands for a number, @ for a list, $ for a string, ? for a truth value, and & for anything. */
const forms = {
  number:
    '# + #;# - #;# * #;# / #;# div #;# mod #;# ** (index mod 3);2.5 ** #;-#;abs #;sqrt abs #;sin #;cos #;tan #;log #;log10 #;length @;length $;length &',
  list: '& :: @;@ <> @;tl @;[% &, & %];[% %]',
  string: '$ ^ $;substr($, 1, index);mkstring mkword $;mkstring &',
  truth:
    '& eq &;# eq #;@ ne @;# < #;# >= #;? and ?;? or &;not ?;isnull @;isatom &;islist &;isword &;isstring &;isnumber &;iserror &;iseod &',
  any: '#;@;$;?;hd @;mkword $;& attime #',
};
const kinds = { '#': 'number', '@': 'list', $: 'string', '?': 'truth', '&': 'any' };

export const dataPrograms = choices.map((chosen) => {
  let position = 0;
  const pick = (items) => items[chosen[position++ % chosen.length] % items.length];
  function term(kind, depth) {
    const own = Object.keys(kinds).find((sign) => kinds[sign] === kind);
    const general = [`${own} fby ${own}`, `next ${own}`, `if ? then ${own} else ${own} fi`];
    if (depth === 0) return pick(constants[pick([kind, kind, kind, kind === 'any' ? 'number' : kind])]);
    const form = pick([...forms[kind].split(';'), ...general]);
    return `(${form.replace(/[#@$?&]/g, (sign) => term(kinds[sign], depth - pick([1, 1, depth])))})`;
  }
  const shown = (kind) =>
    `(if iserror v then "failed" elseif iseod v then "ended" else v fi where v = ${term(kind, 3)}; end)`;
  const output = `[% ${['number', 'list', 'string', 'truth', 'any'].map(shown).join(', ')} %]`;
  return `${output} where n = 1 fby n / 2 + x; l = nil fby z :: l; s = \`q' fby s ^ \`r'; end`;
});

const items = "1 ~2 3 4 0.25 -1.5e3 +7 10 2 cat T false [] [1[a]`b'] `p\\tq' <> ? 1x ] (% ,".split(' ');

export const dataInputs = fc
  .array(fc.constantFrom(...items), { minLength: 10, maxLength: 40, size: 'max' })
  .map((words) => words.join(' '));
