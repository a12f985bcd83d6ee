// A table such as Mosses's 7 or 8, as a user has written it: each row keeps meaning, and each equation is respected.
import { table7, table8 } from '../../implementations/tables';
import { casesOf } from '../../theories/abstract/check-rows';
import type { Implementation, WrittenTheory } from '../../theories/abstract/theory';
import { Translation, type Row } from '../../theories/abstract/translation';
import { theories } from '../../theories/bundled';
import { lazy } from '../../theories/collections';
import type { Law } from '../../theories/laws/law';
import type { Action } from '../../theories/terms/action';
import { textOf } from '../../theories/text/source';
import type { Theory } from '../../theories/theory';
import { lawClaim } from '../laws/claim';
import type { Claim, Settings, Suite } from '../suite';
import type { Way } from '../testing/equation';

/** The bundled theories whose equations are the theory's too. */
function inheritedBy(theory: Theory): Theory[] {
  const has = (feature: 'variables' | 'combinators', other: Theory): boolean => theory[feature] || !other[feature];
  return theories.filter(
    (other) =>
      other.stack === theory.stack &&
      has('variables', other) &&
      has('combinators', other) &&
      other.operators.every((operator) => theory.operators.includes(operator)),
  );
}

export function tableSuites(theory: WrittenTheory, table: Implementation): Suite[] {
  const translation = new Translation(table);
  const way = { name: theory.stack ? 'abs' : 'imp', translate: (action: Action) => translation.of(action) };
  // Each row is tried among the bundled ones, so that one wrong row does not bring down the others.
  const alone = (row: Row): Way => {
    const sound = (theory.stack ? table8 : table7)().table;
    const mixed = new Translation({ ...sound, rows: new Map(sound.rows).set(row.pattern.key, row) });
    return { ...way, translate: (action) => mixed.of(action) };
  };
  const rowClaims = lazy(() =>
    [...table.rows.values()].flatMap((row): [Row, Claim][] => {
      const law = {
        name: `${way.name}[[ ${textOf(row.sides[0]).trim()} ]]`,
        cases: casesOf(row, table, theory),
        at: row.at,
      };
      return law.cases.length === 0 ? [] : [[row, lawClaim(law, theory, { ways: [undefined, alone(row)] })]];
    }),
  );

  // A proof takes the code of an unknown value to give that value, which only the rows for values can show.
  async function keepsValues(settings: Settings): Promise<boolean> {
    for (const [{ pattern }, { check }] of rowClaims()) {
      const isForValues = pattern.ofValue || pattern.key === 'produce';
      if (isForValues && (await check({ ...settings, explain: false, runs: 0 })).verdict !== 'proved') return false;
    }
    return true;
  }
  let kept: Promise<boolean> | undefined;
  function respects(law: Law): Claim {
    const { name, check } = lawClaim(law, theory, { ways: [way, way] });
    const gated: Claim['check'] = async (settings) => {
      if (!settings.prove || (await (kept ??= keepsValues(settings)))) return check(settings);
      const finding = await check({ ...settings, prove: false });
      return finding.verdict === 'tested'
        ? { ...finding, detail: 'no proof was tried, as a row for values has none' }
        : finding;
    };
    return { name, check: gated };
  }

  const suiteOf = (source: Theory): Suite => ({
    name: `${source.name} by ${table.name}`,
    title: `Theory ${source.name} by ${table.name}: each equation still holds once both sides are translated`,
    claims: () => source.laws().map(respects),
  });
  const rows = {
    name: table.name,
    title: `${table.name}: each row keeps the meaning`,
    claims: () => rowClaims().map(([, claim]) => claim),
  };
  return [...[...inheritedBy(theory), theory].map(suiteOf), rows];
}
