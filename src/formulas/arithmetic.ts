const MAX_TOKENS = 200;

/** Works out whole numbers with `+ - * / ^` and brackets. Gives nothing for any other text or result. */
export function calculate(expression: string): number | undefined {
  const tokens: string[] = expression.match(/\d+|\S/g) ?? [];
  if (tokens.length > MAX_TOKENS) return undefined;
  const result = sum(tokens);
  return tokens.length === 0 && Number.isSafeInteger(result) ? result : undefined;
}

function sum(tokens: string[]): number {
  let result = product(tokens);
  while (tokens[0] === '+' || tokens[0] === '-') result += tokens.shift() === '+' ? product(tokens) : -product(tokens);
  return result;
}

function product(tokens: string[]): number {
  let result = power(tokens);
  while (tokens[0] === '*' || tokens[0] === '/')
    result = tokens.shift() === '*' ? result * power(tokens) : Math.trunc(result / power(tokens));
  return result;
}

function power(tokens: string[]): number {
  if (take(tokens, '-')) return -power(tokens);
  const base = operand(tokens);
  if (!take(tokens, '^')) return base;
  const exponent = power(tokens);
  return Number.isNaN(base) ? base : base ** exponent;
}

function operand(tokens: string[]): number {
  if (!take(tokens, '(')) return Number(tokens.shift());
  const inner = sum(tokens);
  return take(tokens, ')') ? inner : Number.NaN;
}

function take(tokens: string[], token: string): boolean {
  if (tokens[0] !== token) return false;
  tokens.shift();
  return true;
}
