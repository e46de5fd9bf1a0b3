import { distance } from 'fastest-levenshtein';

/** The known name that was probably meant: one a typo away, or else one that holds what was typed. */
export function closestName(typed: string, known: Iterable<string>): string | undefined {
  const wanted = typed.toLowerCase();
  const [names, mostEdits] = [[...new Set(known)], Math.max(1, Math.floor(wanted.length / 3))];
  const [best] = names
    .map((name) => ({ name, edits: distance(wanted, name.toLowerCase()) }))
    .toSorted((first, second) => first.edits - second.edits);
  if (best && best.edits <= mostEdits) return best.name;
  // Two swapped letters are two edits, which is more than a short name allows.
  const sorted = (text: string): string => Array.from(text.toLowerCase()).toSorted().join('');
  return names.find((name) => name.toLowerCase().includes(wanted) || sorted(name) === sorted(wanted));
}
