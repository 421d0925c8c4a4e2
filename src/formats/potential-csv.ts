import { type Cell, columnsCsv } from './csv.js';

type Curve = Record<'r' | 'u' | 'error' | 'force', number[]>;
type Grid = (number | null)[][];

/** The parts of a result that are saved as tables. */
interface Curves {
  potential: Curve;
  pairs?: { types: [string, string]; status: string; fitted: boolean; potential: Curve }[];
  angular?: Record<'r' | 'u2' | 'error', number[]>;
  threeBody?: Record<'r' | 'u3' | 'error', number[]> & {
    bent: { side: number } & Record<'angle' | 'u3' | 'error', number[]>;
  };
  field?: { maps: { axes: [number, number]; x: number[]; y: number[]; energy: Grid; error: Grid }[] };
}

const PARTS = ['pairs', 'angular', 'three-body', 'three-body-bent', 'field', 'field-xy', 'field-xz', 'field-yz'];

/** Every name that `curveFiles` can give a table of one result. */
export function curveFileNames(stem = 'potential'): string[] {
  return [`${stem}.csv`, ...PARTS.map((part) => `${stem}-${part}.csv`)];
}

/** potential.csv: the measured range, in the working unit and kT. */
export function potentialCsv({ potential: { r, u, error, force } }: Pick<Curves, 'potential'>): string {
  return columnsCsv({ r, u, error, force });
}

/** A table for u(r) and for each further curve or map, by file name. Each name begins with `stem`. */
export function curveFiles(result: Curves, stem = 'potential'): Record<string, string> {
  const { pairs, angular, threeBody, field } = result;
  const files = { [`${stem}.csv`]: potentialCsv(result) };
  const add = (part: string, columns: Record<string, readonly Cell[]>): void => {
    files[`${stem}-${part}.csv`] = columnsCsv(columns);
  };
  if (pairs) {
    const fitted = pairs.filter((pair) => pair.fitted);
    const repeated = (textOf: (pair: (typeof fitted)[number]) => string): string[] =>
      fitted.flatMap((pair) => pair.potential.r.map(() => textOf(pair)));
    const [r, u, error, force] = (['r', 'u', 'error', 'force'] as const).map((name) =>
      fitted.flatMap(({ potential }) => potential[name]),
    );
    const [type1, type2] = [0, 1].map((k) => repeated(({ types }) => types[k]));
    add('pairs', { type1, type2, r, u, error, force, status: repeated(({ status }) => status) });
  }
  if (angular) add('angular', { r: angular.r, u2: angular.u2, error: angular.error });
  if (threeBody) {
    const { r, u3, error, bent } = threeBody;
    add('three-body', { r, u3, error });
    add('three-body-bent', {
      side: bent.angle.map(() => bent.side),
      angle: bent.angle,
      u3: bent.u3,
      error: bent.error,
    });
  }
  for (const { axes, x, y, energy, error } of field?.maps ?? []) {
    const [across, up] = axes.map((axis) => 'xyz'[axis]);
    add(field?.maps.length === 1 ? 'field' : `field-${across}${up}`, {
      [across]: y.flatMap(() => x),
      [up]: y.flatMap((place) => x.map(() => place)),
      V: energy.flat(),
      error: error.flat(),
    });
  }
  return files;
}
