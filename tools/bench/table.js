export const figure = (value) => String(Number(value.toPrecision(3)));

/** Prints a row of a Markdown table. */
export function row(...cells) {
  const texts = cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell));
  console.log(`| ${texts.join(' | ')} |`);
}

export function heading(...names) {
  console.log();
  row(...names);
  row(...names.map(() => '---'));
}
