/** Text in plain characters, with the column (from 1) that each had in the original. */
export interface PlainText {
  readonly text: string;
  readonly columns: readonly number[];
}

const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u2010-\u2015\u2212\u2796\ufe58\ufe63]/, '-'],
  [/[\u00b7\u00d7\u2022\u2062\u2217\u2219\u22c5\u2715\u2a2f]/, '*'],
  [/[\u00f7\u2044\u2215]/, '/'],
  [/\u02c6/, '^'],
  [/[\u2264\u2266\u2a7d]/, '<='],
  [/[\u2265\u2267\u2a7e]/, '>='],
  [/\u2260/, '!='],
  // Soft hyphens, zero-width spaces, direction marks and the like.
  [/\p{Cf}/u, ''],
  [/\s/, ' '],
];
const SUPERSCRIPT = /[\u00b2\u00b3\u00b9\u2070\u2074-\u207b]/;
/** Styled letters, subscript digits and full-width forms. Not fractions: 2½ is not 21/2. */
const HAS_PLAIN_FORM = /[\p{L}\p{Nd}\u2080-\u2089\uff01-\uff5e]/u;

/** Undoes what word processors and PDF viewers do to a formula. */
export function toPlainText(original: string): PlainText {
  let text = '';
  const columns: number[] = [];
  let raised = false;
  const characters = [...original.normalize('NFC'), ' '];
  characters.forEach((character, index) => {
    const superscript = SUPERSCRIPT.test(character);
    const opening = superscript === raised ? '' : superscript ? '^(' : ')';
    const plain = opening + plainForm(superscript ? character.normalize('NFKC') : character);
    raised = superscript;
    text += plain;
    for (let i = 0; i < plain.length; i++) columns.push(index + 1);
  });
  return { text, columns };
}

function plainForm(character: string): string {
  if (character >= ' ' && character <= '~') return character;
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(character));
  if (lookalike) return lookalike[1];
  return HAS_PLAIN_FORM.test(character) ? character.normalize('NFKC') : character;
}
