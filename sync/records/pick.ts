import { LedgerError } from '../../merge/error.js';

/** The item with that id, else the only one whose id starts so, in any letter case and with or without a tag such as `SL-`. */
export function pickById<T extends { id: string }>(
  wanted: string,
  items: readonly T[],
  name: (item: T) => string = ({ id }) => id,
): T | undefined {
  const prefix = wanted.trim().toLowerCase();
  if (prefix === '') return undefined;
  const exact = items.filter(({ id }) => id === wanted);
  const startsSo = (id: string): boolean => {
    const tagLength = id.indexOf('-') + 1;
    // A tag alone names nothing: `SL-$number` with an unset variable must not close the only issue.
    return (prefix.length > tagLength && id.startsWith(prefix)) || id.slice(tagLength).startsWith(prefix);
  };
  const matches = exact.length > 0 ? exact : items.filter(({ id }) => startsSo(id.toLowerCase()));
  if (matches.length <= 1) return matches[0];
  const names =
    matches.slice(0, 8).map(name).join(', ') + (matches.length > 8 ? ` and ${matches.length - 8} more` : '');
  throw new LedgerError('AMBIGUOUS', `"${wanted}" is ambiguous: it matches ${names}.`, 'Give one of those in full.');
}
