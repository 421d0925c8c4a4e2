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

/** One pair of types, by their places in `types`. It has no curve if it was not fitted. */
interface ExportedPair {
  types: [number, number];
  curve?: ExportedCurve;
}

/** What a table is made from. In a mixture, `curve` is that of the first pair that was fitted. */
export interface Exported {
  curve: ExportedCurve;
  mixture?: { types: string[]; pairs: ExportedPair[] };
  /** What holds for the whole table. */
  notes: string[];
  /** Those of the notes that tell what the table lacks. They hold no text of the user's. */
  omissions: string[];
}
