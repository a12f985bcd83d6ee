// The tokens of generated programs. Which names go where is learnt from the programs that are accepted.
import { sampleOf } from '../../semantics/equation';
import type { Language, Operand, Phrase } from '../../semantics/language';
import { entry, present } from '../../theories/collections';
import { reject } from '../../theories/text/diagnostic';
import { partsOf } from '../../theories/traverse';
import type { PhraseGenerator } from '../generators/phrases';
import { replaced, type Change, type PhraseSite } from './trial';

/** The texts in a definition's static actions. Among them are the names of its built-in types and functions. */
function textsIn({ statics }: Language): string[] {
  const actions = statics?.language.constructs.flatMap((each) => partsOf(sampleOf(each, statics.language).meaning));
  const values = actions?.flatMap((action) => (action.kind === 'produce' ? partsOf(action.value) : [])) ?? [];
  return values.flatMap((value) => (value.kind === 'constant' && typeof value.datum === 'string' ? [value.datum] : []));
}

export const spellingAt = ({ phrase }: PhraseSite): string => (phrase.kind === 'token' ? phrase.value.text : '');

/** Each operand that declares names has two of its own, so that it shows which declaration a use goes with. */
const pairs = ['xy', 'fg', 'ab', 'uv', 'mn', 'ij', 'cd', 'rs', 'hk', 'pt'];
/** The first is for an operand of which nothing is known, and the second is in no program. */
const [unknown, absent] = ['q', 'z'];

export class NamePool {
  private readonly builtIn: ReadonlySet<string>;
  /** Operands at which a name has stood that was nowhere else in its program, and so was declared there. */
  private readonly binding = new Map<Operand, string>();
  /** For each of the others, the built-in names that were accepted there, and the operands that declared any other. */
  private readonly fitting = new Map<Operand, Set<string | Operand>>();
  private readonly candidates = new Map<string, string[]>();

  constructor(
    private readonly language: Language,
    private readonly generator: PhraseGenerator,
  ) {
    this.builtIn = new Set(textsIn(language).filter((text) => text.length > 1));
  }

  in(sites: readonly PhraseSite[]): PhraseSite[] {
    return sites.filter(({ phrase, of }) => phrase.kind === 'token' && this.isName(of));
  }

  isName(of: string): boolean {
    return this.language.tokens.get(of)?.kind === 'name';
  }

  binds(operand: Operand | undefined): boolean {
    return operand !== undefined && this.binding.has(operand);
  }

  /** Whether a name from one operand has been used at another. */
  goesWith(use: Operand, declarer: Operand | undefined): boolean {
    return declarer !== undefined && (this.fitting.get(use)?.has(declarer) ?? false);
  }

  isBuiltIn(site: PhraseSite): boolean {
    return this.builtIn.has(spellingAt(site));
  }

  /** The sites that declare the name which is used at another. */
  declarersOf(use: PhraseSite, sites: readonly PhraseSite[]): PhraseSite[] {
    return this.in(sites).filter((site) => this.binds(site.operand) && spellingAt(site) === spellingAt(use));
  }

  /** Learns from an accepted program, and tells whether its names are the usual ones. */
  learn(sites: readonly PhraseSite[], accepts: (program: Phrase) => boolean): boolean {
    const names = this.in(sites);
    for (const site of names) {
      const operand = present(site.operand);
      const isAlone = !names.some((other) => other !== site && spellingAt(other) === spellingAt(site));
      const isNew = !this.binding.has(operand) && !this.fitting.has(operand);
      const declares =
        (isAlone && !this.isBuiltIn(site)) || (isNew && accepts(replaced(site, this.like(site.of, absent))));
      if (declares) entry(this.binding, operand, () => pairs[this.binding.size % pairs.length]);
    }
    const isUsual = names.every((site) => {
      const own = this.binding.get(present(site.operand));
      return own === undefined || [...own].some((text) => this.like(site.of, text) === site.phrase);
    });
    for (const site of isUsual ? names.filter(({ operand }) => !this.binds(operand)) : []) {
      const fitsThere = (text: string): boolean => accepts(replaced(site, this.like(site.of, text)));
      const fitting = entry(
        this.fitting,
        present(site.operand),
        () => new Set(this.builtInOf(site.of).filter(fitsThere)),
      );
      const declarers = this.declarersOf(site, sites);
      if (this.isBuiltIn(site)) fitting.add(spellingAt(site));
      else if (declarers.length === 1) fitting.add(present(declarers[0].operand));
    }
    return isUsual;
  }

  /** A name that is used is mostly of a kind that has been accepted there. If the program has none, the try is given up. */
  token(operand: Operand, { sites: around, choices, name }: Change): Phrase {
    const { of } = operand;
    const { kind } = present(this.language.tokens.get(of));
    if (kind !== 'name') return this.like(of, kind === 'text' ? 'x' : choices.among(['0', '0', '1', '1', '2']));
    const own = this.binding.get(operand);
    if (own !== undefined) return this.like(of, own[Number(choices.rarely(6))]);
    if (name?.of === of && choices.below(4) < (this.goesWith(operand, name.operand) ? 3 : 1)) return name.phrase;
    const fitting = this.fitting.get(operand);
    const declared = this.in(around).filter((site) => site.of === of && this.binds(site.operand));
    if (fitting !== undefined && !choices.rarely(4)) {
      const known = declared.filter((site) => fitting.has(present(site.operand)));
      const builtIn = [...fitting].filter((each) => typeof each === 'string');
      if (known.length > 0 && (builtIn.length === 0 || choices.rarely(2))) return choices.among(known).phrase;
      return this.like(of, choices.among(builtIn) ?? reject('nothing is declared that could stand here'));
    }
    if (declared.length > 0 && !choices.rarely(3)) return choices.among(declared).phrase;
    const all = this.builtInOf(of);
    return this.like(
      of,
      all.length === 0 || (fitting === undefined && choices.rarely(2)) ? unknown : choices.among(all),
    );
  }

  private builtInOf(of: string): string[] {
    return entry(this.candidates, of, () => [...this.builtIn].filter((text) => this.generator.named(of, text)));
  }

  private like(of: string, wanted: string): Phrase {
    return this.generator.tokenLike(of, wanted) ?? reject(`no token of the class ${of} was found`);
  }
}
