/** A heading, and rows of numbers in which a missing one is blank. */
export function numbersToCsv(
  columns: readonly string[],
  rows: readonly (readonly (number | null | undefined)[])[],
): string {
  const heading = columns.map(asText).join(',');
  // Without a mark, Excel reads UTF-8 as the system's code page.
  const mark = /\P{ASCII}/u.test(heading) ? '\ufeff' : '';
  return mark + [heading, ...rows.map((row) => row.join(','))].map((line) => `${line}\n`).join('');
}

/** A spreadsheet would take a name such as =A1 for a formula, even in quotes. */
function asText(column: string): string {
  if (/^\p{L}[\p{L}\p{N}_.]*$/u.test(column)) return column;
  return `"${/^\p{L}/u.test(column) ? '' : "'"}${column.replaceAll('"', '""')}"`;
}
