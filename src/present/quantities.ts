import { joined } from '../../models/joined.js';
import type { Quantity } from '../../models/law.js';
import { isLawName, LAWS } from '../../models/list.js';
import { partsOf } from '../analyses/laws/names.js';

/**
 * The symbol and the unit of a model's parameter. A formula's have neither, whatever they are called. A model that is
 * not known, or is the user's own, is taken to mean by κ⁻¹ and Z what screened Coulomb does.
 */
export function quantityOf(name: string, model?: string): Quantity | undefined {
  const parts = partsOf(model);
  const named = parts.filter(isLawName);
  const known = named.length > 0 || parts.includes('formula');
  if (!known && name === 'diameter') return undefined;
  const law = joined((known ? named : (['screened-coulomb'] as const)).map((each) => [each, LAWS[each]]));
  const coulomb = LAWS['screened-coulomb'].withoutDiameter?.parameters;
  const all = { ...((!known || named.includes('screened-coulomb')) && coulomb), ...law.parameters, ...law.derived };
  return Object.hasOwn(all, name) ? all[name] : undefined;
}
