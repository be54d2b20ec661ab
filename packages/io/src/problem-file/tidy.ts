const LINE_ENDS = /\r{0,2}\n|[\r\u0085\u2028\u2029]/g;
const ODD_SPACES = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g;
/** Soft hyphens, zero-width spaces, direction marks, stray byte-order marks, and DOS's end mark. */
// oxlint-disable-next-line no-control-regex
const INVISIBLES = /[\u00ad\u200b\u200e\u200f\u2060\ufeff\x1a]/g;
const LIST_DASHES = /^( *)[–—•](?= )/gm;
/** A quoted scalar where one may start. Straight quotes are matched too, so as to skip their text. */
const QUOTED =
  /(^ *|[:,[{-] *)(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[“”„]([^“”„"\n]*)[“”](?= *(?:$|[,:\]}#]))|[‘’‚]([^‘’‚'\n]*)[‘’](?= *(?:$|[,:\]}#])))/gm;

/** Undoes what word processors and web pages do to pasted text. Lines keep their numbers. */
export function tidyText(text: string): string {
  return text
    .replace(LINE_ENDS, '\n')
    .replace(ODD_SPACES, ' ')
    .replace(INVISIBLES, '')
    .replace(LIST_DASHES, '$1-')
    .replace(QUOTED, (whole, lead: string, double?: string, single?: string) => {
      const inner = double ?? single;
      return inner === undefined ? whole : lead + JSON.stringify(inner);
    });
}
