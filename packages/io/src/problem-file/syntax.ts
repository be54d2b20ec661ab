import { Composer, Lexer, LineCounter, Parser, type CST, type ParsedNode } from 'yaml';
import { FILE_LIMITS } from './limits.js';
import { explainSyntaxError } from './misreadings.js';
import { readError } from './origin.js';

export interface Syntax {
  readonly text: string;
  readonly root: ParsedNode | null;
  lineAt(offset: number): number;
}

export const TOO_DEEP = `lists and maps nest deeper than the limit of ${FILE_LIMITS.depth}. Flatten them.`;

/** Parses YAML 1.2, of which JSON is a subset. */
export function parseSyntax(text: string): Syntax {
  const lines = new LineCounter();
  lines.addNewLine(0);
  const lineAt = (offset: number): number => lines.linePos(offset).line;

  // The parser is fed by hand, to stop before deep nesting can exhaust the call stack.
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > 2 * FILE_LIMITS.depth) {
      throw readError(TOO_DEEP, lineAt(parser.offset));
    }
  }
  tokens.push(...parser.end());

  // The core schema keeps `on` and `y` as words, even under a %YAML 1.1 directive.
  const composer = new Composer({ schema: 'core', uniqueKeys: false });
  const [document, ...others] = composer.compose(tokens, true, text.length);
  const [error] = document.errors;
  if (error) {
    const line = lineAt(Math.min(error.pos[0], text.trimEnd().length));
    throw readError(explainSyntaxError(error, text.split('\n')[line - 1]), line);
  }
  const second = others.find(({ contents }) => contents && contents.range[1] > contents.range[0]);
  if (second) {
    throw readError('a second document starts here. Keep one to a file.', lineAt(second.range[0]));
  }
  return { text, root: document.contents, lineAt };
}
