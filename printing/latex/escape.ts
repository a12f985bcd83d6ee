// Any text as ASCII that LaTeX sets with its standard fonts, in the font encodings OT1 and T1 alike.

/** A table written as `αalpha βbeta`: each word is a character and then its spelling. */
function table(words: string, spell: (name: string) => string): [string, string][] {
  return words
    .trim()
    .split(/\s+/)
    .map((word) => [word[0], spell(word.slice(1))]);
}

const signs = `
  αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho
  σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon
  ΦPhi ΨPsi ΩOmega ¬neg ±pm ∓mp ×times ÷div ·cdot ⋅cdot •bullet ∘circ ∗ast ⋆star †dagger …ldots ⋯cdots ′prime
  ←leftarrow →rightarrow ↑uparrow ↓downarrow ↔leftrightarrow ↦mapsto ⇐Leftarrow ⇒Rightarrow ⇑Uparrow ⇓Downarrow
  ⇔Leftrightarrow ⟵longleftarrow ⟶longrightarrow ⟹Longrightarrow ↪hookrightarrow ⇝rightsquigarrow ⊸multimap
  ∀forall ∃exists ∅emptyset ∈in ∉notin ∋ni ∏prod ∑sum ∖setminus √surd ∞infty ∂partial ∇nabla ∣mid ∥parallel ‖Vert
  ∧wedge ∨vee ∩cap ∪cup ⊓sqcap ⊔sqcup ⊎uplus ∼sim ≃simeq ≅cong ≈approx ≐doteq ≜triangleq ≠neq ≡equiv ≤leq ≥geq
  ≪ll ≫gg ≺prec ≻succ ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊑sqsubseteq ⊒sqsupseteq ⊕oplus ⊖ominus ⊗otimes ⊙odot
  ⊢vdash ⊣dashv ⊤top ⊥bot ⊨models ⋈bowtie □square ◇Diamond ⋄diamond ▷triangleright ◁triangleleft ♯sharp ♭flat
  ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor ⟨langle ⟩rangle ⟦semopen ⟧semclose ℓell ℵaleph ✓checkmark §mathsection
  ¶mathparagraph £mathsterling ¥yen ℕmathbb{N} ℤmathbb{Z} ℚmathbb{Q} ℝmathbb{R} ℂmathbb{C}`;

const spellings: ReadonlyMap<string, string> = new Map([
  ...table(signs, (name) => `\\ensuremath{\\${name}}`),
  ...table('−- ≔:= °^\\circ ¹^1 ²^2 ³^3 ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 «\\ll »\\gg', (math) => {
    return `\\ensuremath{{}${math}}`;
  }),
  ...table('ßss æae ÆAE œoe ŒOE øo ØO ıi', (name) => `{\\${name}}`),
  ...table("ł\\l Ł\\L –-- —--- ‘` ’' “`` ”'' ¡!` ¿?`", (text) => `\\textnormal{${text}}`),
  ...table('ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo', (latin) => latin),
  ...cyrillic(0, 'ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя'),
  ...cyrillic(65, 'АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ'),
  ...cyrillic(94, 'ЬЪ'),
  ...cyrillic(97, 'абцдефгхијклмнопчрстувщшыз'),
  ...cyrillic(126, 'ьъ'),
]);

/** Letters that stand side by side in the Cyrillic font of the AMS. */
function cyrillic(first: number, letters: string): [string, string][] {
  return [...letters].map((letter, i) => [letter, `\\semcyrillic{${first + i}}`]);
}

const accents: ReadonlyMap<string, string> = new Map(
  table(
    '\u0300` \u0301\' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308" \u030Ar \u030BH \u030Cv \u0323d \u0327c \u0328semogonek',
    (name) => `\\${name}`,
  ),
);

function accented(character: string): string | undefined {
  const [base, ...marks] = character.normalize('NFD');
  const letter = /[a-z]/i.test(base) ? base : spellings.get(base);
  if (letter === undefined || marks.length === 0 || !marks.every((mark) => accents.has(mark))) return undefined;
  if (letter.startsWith('\\ensuremath'))
    return marks.join('') === '\u0301' ? `\\ensuremath{\\acute{${letter}}}` : undefined;
  const dotless = letter === 'i' && !marks.includes('\u0323') ? '\\i' : letter;
  const spelled = marks.reduce((inner, mark) => `${accents.get(mark)}{${inner}}`, dotless);
  // The typewriter font has other signs in the places of these two accents.
  return marks.includes('\u0307') || marks.includes('\u030B') ? `\\textnormal{${spelled}}` : spelled;
}

function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (character === ' ') return '\\ ';
  if ('#%&'.includes(character)) return `\\${character}`;
  if ('\\{}_^~$<>|"`'.includes(character)) return `\\semchar{${code}}`;
  if (code > 32 && code < 127) return character;
  return (
    spellings.get(character) ?? accented(character) ?? `\\semcode{${code.toString(16).toUpperCase().padStart(4, '0')}}`
  );
}

const longestPiece = 24;

/** In pieces that fit any line, since TeX can break neither a word of ours nor a numeral. */
function pieces(text: string): string[] {
  const found = [''];
  let width = 0;
  for (const character of [...text.normalize()].map(escapeCharacter)) {
    if (width >= longestPiece) {
      found.push('');
      width = 0;
    }
    found[found.length - 1] += character;
    width += character.startsWith('\\semcode') ? 4 : character === '\\ ' ? longestPiece : 1;
  }
  // The braces keep two of a kind from joining into a ligature.
  return found.map((piece) => piece.replace(/(?<!\\textnormal\{-*|\\textnormal\{)([-,'])(?=\1)/g, '$1{}'));
}

/** For running text. */
export function prose(text: string): string {
  return text
    .split(/\s+/)
    .map((word) => pieces(word).join('\\semsplit '))
    .join(' ');
}

/** For a formula: the text in the style of one of the preamble's macros. */
export function styled(style: 'semterminal' | 'semname' | 'semop' | 'text', text: string): string {
  return pieces(text)
    .map((piece) => `\\${style}{${piece}}`)
    .join('\\semsplit ');
}
