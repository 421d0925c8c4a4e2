/** A potential in the units named here. */
export interface ExportedCurve {
  energy(r: number): number;
  force(r: number): number;
  /** null where u is not measured. */
  error(r: number): number | null;
  minDistance: number;
  cutoff: number;
  kT: number;
  energyUnit: string;
  lengthUnit: string;
  /** Whether the units differ from the result's. */
  converted: boolean;
  notes: string[];
}
