/** Pads the cells so that they form columns, and returns a line for each row. */
export function tableLines(rows: string[][], { rightAligned = [] as number[] } = {}): string[] {
  const [firstRow = []] = rows;
  const widths = firstRow.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const pad = (cell: string, column: number): string =>
    rightAligned.includes(column) ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
