type Attributes = Readonly<Record<string, string | number | undefined>>;

/** What XML forbids, and what turns the direction of text. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

/** The mean width of a letter in a sans-serif font, in units of the font's size, rounded up. */
const LETTER_WIDTH = 0.58;

/** Text that stays text, between tags or in an attribute. */
export function escapeText(text: string): string {
  return text.replace(UNWRITABLE, ' ').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** `content` is markup. Numbers are rounded to a tenth of a pixel. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined
      ? ''
      : ` ${key}="${typeof value === 'number' ? pixels(value) : escapeText(value)}"`,
  );
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

export function pixels(value: number): number {
  return Math.round(10 * value) / 10;
}

export function textWidth(text: string, fontSize: number): number {
  return [...text].length * LETTER_WIDTH * fontSize;
}

/** Cuts the text short if it would be wider than `width`. */
export function fitText(text: string, fontSize: number, width: number): string {
  const room = Math.floor(width / (LETTER_WIDTH * fontSize));
  const letters = [...text];
  return letters.length > room ? `${letters.slice(0, room - 1).join('')}…` : text;
}
