/** Columns of numbers under a header. null leaves a cell empty. */
export function columnsCsv(columns: Record<string, readonly (number | null)[]>): string {
  const values = Object.values(columns);
  const rows = values[0].map((_, i) => values.map((column) => column[i] ?? '').join(','));
  return `${[Object.keys(columns).join(','), ...rows].join('\n')}\n`;
}

/** potential.csv: the measured range, in the working unit and kT. */
export function potentialCsv({
  potential: { r, u, error, force },
}: {
  potential: Record<'r' | 'u' | 'error' | 'force', number[]>;
}): string {
  return columnsCsv({ r, u, error, force });
}
