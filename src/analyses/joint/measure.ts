/** Measures every sample for the same request. */
import { pairsOf } from '../../../models/term.js';
import type { ConditionTable } from '../../../search/conditions.js';
import type { Measure, Request } from '../../../search/request.js';
import type { Member } from './member.js';
import { marginIn, ownTerm } from './scope.js';
import { joinTables } from './table.js';

/** What one sample was asked, and what it gave. */
export interface Share {
  request: Request;
  table: ConditionTable;
}

export interface JointMeasure {
  measure: Measure;
  /** The shares of a request that has been measured, in the order of the samples. */
  sharesOf(request: Request): Share[];
}

export function jointMeasure(members: Member[]): JointMeasure {
  const measured = new WeakMap<Request, Share[]>();
  return {
    async measure(joint) {
      const shares: Share[] = [];
      for (const member of members) {
        const request = requestTo(member, joint, members.length);
        shares.push({ request, table: await member.prepared.measure(request) });
      }
      measured.set(joint, shares);
      return joinTables(shares.map(({ table }) => table));
    },
    sharesOf: (request) => measured.get(request) as Share[],
  };
}

/** The joint margin is the widest that any sample needs, and would waste the others. */
function requestTo(member: Member, joint: Request, samples: number): Request {
  const { scopes, pilot } = member.prepared;
  const pairs = pairsOf(joint);
  const needed = pairs.map(({ potential: { energy, cutoff } }, n) =>
    marginIn(scopes[n], (r) => Math.abs(energy(r)), cutoff, samples),
  );
  return {
    ...joint,
    terms: pairs.map(({ term }, n) => ownTerm(member, term, n)) as Request['terms'],
    pilotShare: joint.pilotShare && Math.max(joint.pilotShare, pilot.request.pilotShare ?? 1),
    margin: Math.max(...needed, Math.min(joint.margin, member.request.margin)),
    correlated: joint.pilotShare ? undefined : member.request.correlated,
  };
}
