import { groupBy } from '../../merge/multimap.js';
import { fold, mostEdits, similarityIfClose } from './similarity.js';

interface Group<T> {
  items: T[];
  /** Positions in the list of texts. */
  members: number[];
  similarity: number;
}

/** The texts so far that have one trigram. */
interface Postings {
  texts: number[];
  /** Those before it are too short for any text that is still to come. */
  start: number;
  /** For the same trigram once more in a text. */
  again?: Postings;
}

const TRIGRAM = 3;
// What one text may cost, so that the whole grows with the number of texts and not with its square.
const [STEPS_EACH, COMPARISONS_EACH] = [2000, 20];
// Fewer texts than this share the budget of this many, which lets a usual project have every pair looked at.
const LEAST_BUDGETED = 10_000;
// A few such texts are in any large group, and miss nothing.
const MOST_UNSURE = 0.1;

/**
 * Groups items that are similar, directly or through others. Texts within k edits share all but 3k of their trigrams,
 * so only those that do are compared. Among thousands of texts made of the same few words there are too many such, and
 * a text is compared with those that share most of its rarest trigrams.
 */
export function groupSimilar<T>(
  items: readonly T[],
  textOfItem: (item: T) => string,
  onManyUnsure: () => void = () => undefined,
): { items: T[]; similarity: number }[] {
  const byText = groupBy(items, (item) => fold(textOfItem(item)));
  byText.delete('');
  const texts = [...byText.keys()].toSorted((first, second) => first.length - second.length);
  const groups = texts.map((text, at): Group<T> => ({ members: [at], similarity: 1, items: byText.get(text) ?? [] }));
  const index = new TrigramIndex(texts);
  for (const [at, text] of texts.entries()) {
    for (const other of index.add(at)) {
      const [own, theirs] = [groups[at], groups[other]];
      if (!own || !theirs || own === theirs) continue;
      const similarity = similarityIfClose(text, texts[other] ?? '');
      if (similarity === undefined) continue;
      const [small, large] = own.members.length < theirs.members.length ? [own, theirs] : [theirs, own];
      large.similarity = Math.min(similarity, small.similarity, large.similarity);
      for (const item of small.items) large.items.push(item);
      for (const member of small.members) {
        groups[member] = large;
        large.members.push(member);
      }
    }
  }
  if (index.unsure > texts.length * MOST_UNSURE) onManyUnsure();
  return [...new Set(groups)]
    .filter((group) => group.items.length > 1)
    .map(({ items: members, similarity }) => ({ items: members, similarity }));
}

/** Texts by their trigrams. They are added from the shortest to the longest. */
class TrigramIndex {
  /** How many texts ran out of budget before every pair was ruled out. */
  unsure = 0;
  readonly #postings = new Map<string, Postings>();
  /** For the text in hand: how many trigrams each earlier one shares with it, and which share any. */
  readonly #shared: Int32Array;
  readonly #met: Int32Array;
  readonly #mostSteps: number;
  readonly #mostComparisons: number;
  #shortest = 0;

  constructor(readonly texts: readonly string[]) {
    const share = Math.max(1, LEAST_BUDGETED / texts.length);
    this.#shared = new Int32Array(texts.length);
    this.#met = new Int32Array(texts.length);
    this.#mostSteps = Math.ceil(STEPS_EACH * share);
    this.#mostComparisons = Math.ceil(COMPARISONS_EACH * share);
  }

  /** Adds a text, and returns the earlier ones that it may be similar to, in their order. */
  add(at: number): number[] {
    const text = this.texts[at] ?? '';
    const edits = mostEdits(text.length);
    while ((this.texts[this.#shortest]?.length ?? Infinity) < text.length - edits) this.#shortest++;
    const rarestFirst = this.#addTrigrams(at, text).toSorted((first, second) => sizeOf(first) - sizeOf(second));
    const [shared, met] = [this.#shared, this.#met];
    let [steps, trigrams, count] = [0, 0, 0];
    for (const { texts, start } of rarestFirst) {
      // The last is the text itself.
      const end = Math.min(texts.length - 1, start + this.#mostSteps);
      if ((steps += end - start) > this.#mostSteps) break;
      trigrams++;
      for (let position = start; position < end; position++) {
        const other = texts[position] ?? 0;
        if (shared[other] === 0) met[count++] = other;
        shared[other] = (shared[other] ?? 0) + 1;
      }
    }
    return this.#takeBest(count, trigrams, trigrams - TRIGRAM * edits);
  }

  #addTrigrams(at: number, text: string): Postings[] {
    // The margins give the first and the last letters as many trigrams as the others have.
    const padded = `  ${text}  `;
    const all: Postings[] = [];
    for (let start = 0; start + TRIGRAM <= padded.length; start++) {
      const trigram = padded.slice(start, start + TRIGRAM);
      let postings = this.#postings.get(trigram);
      if (!postings) this.#postings.set(trigram, (postings = { texts: [], start: 0 }));
      while (postings.texts.at(-1) === at) postings = postings.again ??= { texts: [], start: 0 };
      postings.texts.push(at);
      while ((postings.texts[postings.start] ?? at) < this.#shortest) postings.start++;
      all.push(postings);
    }
    return all;
  }

  /** Of the texts met, those that share at least `needed` trigrams, or as many of the best as may be compared. */
  #takeBest(count: number, trigrams: number, needed: number): number[] {
    const [shared, met] = [this.#shared, this.#met];
    const sharing = new Int32Array(trigrams + 1);
    for (let at = 0; at < count; at++) {
      const number = shared[met[at] ?? 0] ?? 0;
      sharing[number] = (sharing[number] ?? 0) + 1;
    }
    let [least, room] = [trigrams, this.#mostComparisons];
    while (least > Math.max(1, needed) && (sharing[least] ?? 0) < room) room -= sharing[least--] ?? 0;
    if (least > needed || (sharing[least] ?? 0) > room) this.unsure++;
    const best: number[] = [];
    for (let at = 0; at < count; at++) {
      const other = met[at] ?? 0;
      const number = shared[other] ?? 0;
      if (number > least || (number === least && room-- > 0)) best.push(other);
      shared[other] = 0;
    }
    return best.toSorted((first, second) => first - second);
  }
}

function sizeOf({ texts, start }: Postings): number {
  return texts.length - start;
}
