import { inputError, unknownName, type Expression, type Operator } from '@slabwise/core';
import { apply, chain, constant } from '../build.js';
import { arityOf, callFunction, FUNCTION_NAMES, replacementFor } from './functions.js';
import { errorAt, quote, type Token } from './tokens.js';

/** What the names in a formula stand for. */
export interface Names {
  /** Those worth suggesting. */
  known(): readonly string[];
  /** Undefined for an unknown name. */
  resolve(token: Token): Expression | undefined;
}

const DEEPEST_NESTING = 100;
const DECIMAL_COMMA_CURE = 'Write decimals with a point, as in 0.5.';

export function parse(tokens: readonly Token[], names: Names): Expression {
  if (tokens.length === 1) throw inputError('the formula is empty. Give a number or a formula.');
  const parser = new Parser(tokens, names);
  const expression = parser.conditional();
  parser.expect('', 'an operator');
  return expression;
}

/** Recursive descent, with one method for each level of precedence, the loosest first. */
class Parser {
  private position = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly names: Names,
  ) {}

  conditional(): Expression {
    const condition = this.logic('||', () => this.logic('&&', () => this.equality()));
    if (!this.accept('?')) return condition;
    const whenTrue = this.nested(() => this.conditional());
    this.expect(':', 'the ":" of "condition ? a : b"');
    const whenFalse = this.nested(() => this.conditional());
    return apply('?:', condition, whenTrue, whenFalse);
  }

  private logic(operator: '&&' | '||', operand: () => Expression): Expression {
    const operands = [operand()];
    while (this.accept(operator)) operands.push(operand());
    return chain(operator, operands);
  }

  private equality(): Expression {
    return this.comparison(['==', '!='], () =>
      this.comparison(['<', '<=', '>', '>='], () => this.terms()),
    );
  }

  private comparison(operators: readonly Operator[], operand: () => Expression): Expression {
    const left = operand();
    const operator = operators.find((candidate) => this.accept(candidate));
    if (!operator) return left;
    const right = operand();
    if (operators.some((candidate) => candidate === this.next.text)) {
      throw errorAt(this.next.column, 'comparisons do not chain. Write a < b && b < c.');
    }
    return apply(operator, left, right);
  }

  private terms(): Expression {
    const terms = [this.factors()];
    for (;;) {
      if (this.accept('+')) terms.push(this.factors());
      else if (this.accept('-')) terms.push(apply('negate', this.factors()));
      else return chain('+', terms);
    }
  }

  private factors(): Expression {
    let factors = [this.unary()];
    for (;;) {
      if (this.accept('*')) factors.push(this.unary());
      else if (this.accept('/')) factors = [apply('/', chain('*', factors), this.unary())];
      else return chain('*', factors);
    }
  }

  private unary(): Expression {
    const operand = (): Expression => this.nested(() => this.unary());
    if (this.accept('+')) return operand();
    if (this.accept('-')) return apply('negate', operand());
    if (this.accept('!')) return apply('!', operand());
    const base = this.atom();
    return this.accept('^') ? apply('^', base, operand()) : base;
  }

  private atom(): Expression {
    const token = this.tokens[this.position++];
    if (token.kind === 'name') return this.name(token);
    if (token.kind === 'number') {
      if (Number.isFinite(Number(token.text))) return constant(Number(token.text));
      throw errorAt(token.column, `${quote(token.text)} is too large. The limit is about 1e308.`);
    }
    if (token.text !== '(') {
      throw errorAt(token.column, `expected a number, a name or "(", but ${found(token)}.`);
    }
    const inner = this.nested(() => this.conditional());
    this.expect(')', `")" to close the "(" at column ${token.column}`);
    return inner;
  }

  private name(token: Token): Expression {
    const { text, column } = token;
    if (FUNCTION_NAMES.includes(text)) return this.call(token);
    const meaning = this.names.resolve(token);
    if (meaning) return meaning;
    if (this.next.text === '(') {
      const ours = replacementFor(text);
      if (ours) throw errorAt(column, `unknown function ${quote(text)}. Write ${ours}.`);
      throw errorAt(column, unknownName('function', text, FUNCTION_NAMES));
    }
    const known = this.names.known();
    const spelt = text.replaceAll('\u03c0', 'pi');
    const head = known.find(
      (name) => spelt.startsWith(name) && known.includes(spelt.slice(name.length)),
    );
    const cure = head ? ` For a product, write ${head}*${spelt.slice(head.length)}.` : '';
    throw errorAt(column, unknownName('name', text, known) + cure);
  }

  private call({ text: name, column }: Token): Expression {
    if (!this.accept('(')) throw errorAt(column, `${name} is a function. Write ${name}(...).`);
    const operands: Expression[] = [];
    let cure = '';
    while (operands.length ? this.accept(',') : this.next.text !== ')') {
      operands.push(this.nested(() => this.conditional()));
      if (this.atDecimalComma()) cure = ` ${DECIMAL_COMMA_CURE}`;
    }
    this.expect(')', `")" to close ${name}( at column ${column}`);
    const arity = arityOf(name);
    if (operands.length === 0 || operands.length !== (arity ?? operands.length)) {
      const wanted = arity === 2 ? '2 arguments' : `${arity ? '' : 'at least '}1 argument`;
      throw errorAt(column, `${name} takes ${wanted}, but has ${operands.length}.${cure}`);
    }
    return callFunction(name, operands);
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept(symbol: string): boolean {
    if (this.next.text !== symbol) return false;
    this.position++;
    return true;
  }

  /** Takes the symbol that must follow a complete operand, or says what is likely to be wrong. */
  expect(symbol: string, wanted: string): void {
    if (this.accept(symbol)) return;
    const [last, next] = [this.tokens[this.position - 1], this.next];
    if (this.atDecimalComma()) throw errorAt(next.column, `unexpected ",". ${DECIMAL_COMMA_CURE}`);
    if (next.kind === 'name' && (next.text === 'and' || next.text === 'or')) {
      throw errorAt(next.column, 'write && for "and", and || for "or".');
    }
    if (last.kind === 'number' && next.kind === 'number') {
      throw errorAt(next.column, 'two numbers in a row. Join them, or put an operator between.');
    }
    if (next.kind === 'name' || next.kind === 'number' || next.text === '(') {
      const cure = quote(`${last.text}*${next.text}`);
      throw errorAt(next.column, `an operator is missing. For a product, write ${cure}.`);
    }
    if (next.text === ')' && symbol === '') {
      throw errorAt(next.column, 'this ")" closes nothing. Remove it, or add a "(".');
    }
    throw errorAt(next.column, `expected ${wanted}, but ${found(next)}.`);
  }

  private atDecimalComma(): boolean {
    const [before, comma, after] = this.tokens.slice(this.position - 1, this.position + 2);
    const numbers = before.kind === 'number' && after?.kind === 'number';
    return numbers && comma.text === ',' && after.column === comma.column + 1;
  }

  private nested(inner: () => Expression): Expression {
    if (++this.nesting > DEEPEST_NESTING) {
      const message = `the formula nests deeper than the limit of ${DEEPEST_NESTING}. Name its inner parts under "let".`;
      throw errorAt(this.next.column, message);
    }
    const expression = inner();
    this.nesting--;
    return expression;
  }
}

function found(token: Token): string {
  return token.kind === 'end' ? 'the formula ends' : `found ${quote(token.text)}`;
}
