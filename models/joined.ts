import { type Derived, type Law, type Parameter, SPHERE_DIAMETER, type Values } from './law.js';

/**
 * The sum of several laws. They share the spheres' diameter. Any other name that two of them use is prefixed with the
 * law's own, as in `lennardJonesDepth`.
 */
export function joined(laws: readonly (readonly [name: string, law: Law])[]): Law {
  if (laws.length === 1) return laws[0][1];
  const parameters: Record<string, Parameter> = {};
  const derived: Record<string, Derived> = {};
  const parts = laws.map(([lawName, law]) => {
    const names = Object.entries(law.parameters).map(([name, parameter]) => {
      const taken = laws.some(([, other]) => other !== law && Object.hasOwn(other.parameters, name));
      return [name, taken && parameter !== SPHERE_DIAMETER ? camelCase(`${lawName}-${name}`) : name];
    });
    const own = (values: Values): Values => Object.fromEntries(names.map(([name, outer]) => [name, values[outer]]));
    for (const [name, outer] of names) {
      const parameter = law.parameters[name];
      const label = outer === name ? parameter.label : `${parameter.label} (${lawName})`;
      parameters[outer] =
        parameter === SPHERE_DIAMETER
          ? parameter
          : { ...parameter, label, scale: (setting, values) => parameter.scale(setting, own(values)) };
    }
    for (const [name, each] of Object.entries(law.derived ?? {}))
      derived[name] = { ...each, value: (values, sample) => each.value(own(values), sample) };
    return { law, own };
  });
  return {
    parameters,
    derived,
    contact: (['divergent', 'hard'] as const).find((kind) => laws.some(([, { contact }]) => contact === kind)),
    energy(values, setting) {
      const energies = parts.map(({ law, own }) => law.energy(own(values), setting));
      return (r) => energies.reduce((sum, energy) => sum + energy(r), 0);
    },
  };
}

function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}
