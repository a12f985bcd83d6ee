// A written theory's laws, under each chain of implementations that takes it down to S.
import { chainOf, type Link } from '../../theories/abstract/chain';
import { hiddenNamesIn, loweringOf, type Lowering } from '../../theories/abstract/lowering';
import type { Implementation, WrittenTheory } from '../../theories/abstract/theory';
import { entry, lazy } from '../../theories/collections';
import { explore } from '../../theories/laws/decisions';
import type { Law } from '../../theories/laws/law';
import type { Signature } from '../../theories/signature';
import { textOf } from '../../theories/text/source';
import { invariantConjecture, settleUnder } from '../hiding/settle';
import { lawClaim } from '../laws/claim';
import type { Claim, Suite } from '../suite';

const plainLowerings = new WeakMap<readonly Link[], Lowering>();

/** Laws that have no hidden names of their own share one lowering, and so what is proved of it. */
const plainLowering = (chain: readonly Link[]): Lowering =>
  entry(plainLowerings, chain, () => loweringOf(chain, { names: [] }));

export function claimUnder(chain: readonly Link[], law: Law, signature: Signature): Claim {
  const bare = chain.find(({ theory, implementation }) => implementation === undefined && theory.declared.length > 0);
  if (bare !== undefined) {
    const detail = `${bare.theory.name} has no implementation to judge it by`;
    return lawClaim(law, signature, { instead: { verdict: 'undecided', detail } });
  }
  if (chain.every(({ implementation }) => implementation === undefined)) return lawClaim(law, signature);
  return lawClaim(law, signature, {
    lowering: (sides) => {
      const names = hiddenNamesIn(sides);
      return names.length === 0 ? plainLowering(chain) : loweringOf(chain, { names });
    },
  });
}

function invariantClaims(chain: readonly Link[], { invariants }: Implementation): Claim[] {
  return invariants.map(({ at }) => ({
    name: textOf(at).replace(/\s+/g, ' '),
    check: (settings) => {
      const lowering = plainLowering(chain);
      const [{ value }] = lowering.stages.flatMap((stage) => stage.invariants).filter((other) => other.at === at);
      return settleUnder(lowering, invariantConjecture(value), settings);
    },
  }));
}

/** One link's laws, and those of the theories that its implementation covers. */
export function linkSuite(link: Link, chain: readonly Link[], shown = chain): Suite {
  const { theory, implementation } = link;
  const by = (each: Link): string =>
    `${each.theory.name}${each.implementation ? ` by ${each.implementation.name}` : ''}`;
  const name = [link, ...shown.filter((other) => other !== link && other.implementation)].map(by).join(', ');
  const own = theory.laws();
  const covered = (implementation?.covers ?? []).flatMap((base) =>
    base
      .laws()
      .map((law) =>
        own.some((other) => other.name === law.name) ? { ...law, name: `${base.name} ${law.name}` } : law,
      ),
  );
  const claims = lazy(() => [
    ...(implementation ? invariantClaims(chain, implementation) : []),
    ...[...covered, ...own].map((law) => claimUnder(chain, law, theory)),
  ]);
  return { name, title: `Theory ${name}`, claims };
}

/** One suite for each choice of implementations. */
export function chainSuites(theory: WrittenTheory): Suite[] {
  const chains = explore((decide) => {
    const chosen = new Map<WrittenTheory, Implementation | undefined>();
    return chainOf([theory], (each, options) =>
      entry(chosen, each, () => (options.length === 0 ? undefined : options[decide(options.length)])),
    );
  });
  return [...chains].flatMap((chain) => (chain ? [linkSuite(chain[0], chain)] : []));
}
