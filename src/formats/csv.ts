/** The writer of every CSV table. Whatever text it is given, in a cell, a heading or a comment, stays text in a spreadsheet. */

export type Cell = number | string | null;

/**
 * Keeps text to one line. A spreadsheet runs a cell that begins like a formula, even in quotes, unless an apostrophe
 * leads it. Some split a line at semicolons whatever the quotes, so what follows one is led likewise.
 */
function inert(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ').replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}

export function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  return /^-?\d+(\.\d+)?$/.test(cell) ? cell : `"${inert(cell).replaceAll('"', '""')}"`;
}

/** Plain words, with a unit in brackets, need no quotes. */
export function headerLine(names: readonly string[]): string {
  return `${names.map((name) => (/^[a-z][\w .+/[\]-]*$/i.test(name) ? name : cellText(name))).join(',')}\n`;
}

/** A comment cannot be quoted, so each comma in it begins a cell. */
function commentLine(text: string): string {
  return `# ${text.replaceAll('"', "'").split(',').map(inert).join(',')}\n`;
}

/** Columns under a header, and any comments above that. null leaves a cell empty. As a list, columns may share a name. */
export function columnsCsv(
  columns: Record<string, readonly Cell[]> | [name: string, cells: readonly Cell[]][],
  comments: readonly string[] = [],
): string {
  const named = Array.isArray(columns) ? columns : Object.entries(columns);
  const rows = named[0][1].map((_, i) => `${named.map(([, cells]) => cellText(cells[i])).join(',')}\n`);
  return [...comments.map(commentLine), headerLine(named.map(([name]) => name)), ...rows].join('');
}
