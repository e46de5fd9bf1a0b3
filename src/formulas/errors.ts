import { LedgerError } from '../../merge/error.js';

export function placeIn(source: string, path: string): string {
  return path === '' ? source : `${source}, ${path}`;
}

export function badFormula(place: string, cause: string, hint = 'Mend the formula. Nothing was written.'): LedgerError {
  return new LedgerError('BAD_FORMULA', `${place}: ${cause}.`, hint);
}
