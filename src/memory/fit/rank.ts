// BM25 puts any lessons in order, even those that share one idle word with an issue. So first a rule says which fit.
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { type LessonIndex, wordingOf } from './lesson-index.js';
import { isEveryday, termsOf } from './terms.js';

/** A term of the issue that some lessons hold. */
interface Clue {
  holders: number[];
  /** What sharing it proves. A lesson of the usual length fits once its clues add up to 1. */
  evidence: number;
  /** Its weight in the order of those that fit. */
  boost: number;
}

const TITLE_BOOST = 3;
const EVERYDAY_EVIDENCE = 0.1;
const FREQUENT_EVIDENCE = 0.5;
// In terms. A longer text shares more of them by chance, so each proves less.
const [SHORT_DESCRIPTION, USUAL_LESSON] = [6, 30];
// Only so many are read and scored for one issue, unless more are wanted.
const SHORTLIST = 30;

/** The lessons that fit one issue, best first. */
export async function rankFor(index: LessonIndex, issue: Issue, most: number): Promise<MemoryEntry[]> {
  const clues = cluesOf(index, issue);
  const lessons = index.entriesAt(ranksThatFit(index, clues).slice(0, Math.max(most, SHORTLIST)));
  if (lessons.size <= 1) return [...lessons.values()];
  const { default: MiniSearch } = await import('minisearch');
  const known = new Map<string, string[]>();
  const search = new MiniSearch({
    fields: ['text'],
    tokenize: (text) => termsOf(text, known),
    processTerm: (term) => clues.has(term) && term,
  });
  search.addAll(Array.from(lessons, ([id, entry]) => ({ id, text: wordingOf(entry) })));
  return (
    search
      .search('', { tokenize: () => [...clues.keys()], boostTerm: (term) => clues.get(term)?.boost ?? 0 })
      // MiniSearch multiplies by the number of terms found, which lets a few weak ones beat the title's.
      .map(({ id, score, queryTerms }) => ({ rank: id as number, score: score / queryTerms.length }))
      .toSorted((first, second) => second.score - first.score || first.rank - second.rank)
      .flatMap(({ rank }) => lessons.get(rank) ?? [])
  );
}

function cluesOf(index: LessonIndex, issue: Issue): Map<string, Clue> {
  const title = new Set(termsOf(textOf(issue.title)));
  const labels = new Set(termsOf(stringsOf(issue.labels).join('\n')));
  const texts = [issue.description, issue.design, issue.acceptance_criteria, issue.notes];
  const body = new Set(termsOf(texts.map(textOf).join('\n')));
  const inBody = Math.min(1, Math.sqrt(SHORT_DESCRIPTION / body.size));
  const clues = new Map<string, Clue>();
  for (const term of new Set([...title, ...labels, ...body])) {
    const holders = index.holdersOf(term);
    if (holders.length === 0) continue;
    const telling = isEveryday(term) ? EVERYDAY_EVIDENCE : isFrequent(holders, index) ? FREQUENT_EVIDENCE : 1;
    const evidence = telling * (title.has(term) || labels.has(term) ? 1 : inBody);
    // MiniSearch sees only the shortlist, so it can't know how rare a term is among all lessons.
    const rarity = Math.log(1 + index.count / holders.length);
    clues.set(term, { holders, evidence, boost: evidence * rarity * (title.has(term) ? TITLE_BOOST : 1) });
  }
  return clues;
}

/** In one lesson of twenty. A handful on one subject does not make its name common, however few lessons there are. */
function isFrequent(holders: readonly number[], { count }: LessonIndex): boolean {
  return holders.length > 8 + count / 20;
}

/** The most promising first. */
function ranksThatFit(index: LessonIndex, clues: ReadonlyMap<string, Clue>): number[] {
  const sums = new Map<number, { rank: number; evidence: number; boost: number }>();
  for (const { holders, evidence, boost } of clues.values()) {
    for (const rank of holders) {
      const sum = sums.get(rank) ?? { rank, evidence: 0, boost: 0 };
      sum.evidence += evidence;
      sum.boost += boost;
      sums.set(rank, sum);
    }
  }
  return [...sums.values()]
    .filter(({ rank, evidence }) => evidence >= Math.max(1, Math.sqrt(index.sizeOf(rank) / USUAL_LESSON)))
    .toSorted((first, second) => second.boost - first.boost || first.rank - second.rank)
    .map(({ rank }) => rank);
}
