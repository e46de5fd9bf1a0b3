// Reads "depends on" in a task's text, and "T005 depends on T004" in the rest of the plan.
import { groupBy } from '../../../merge/multimap.js';
import type { Entry, Problem } from './entry.js';
import { canonicalKey, compareKeys, isPartOf, RANGE_MARK } from './keys.js';
import type { Line } from './lines.js';

const DEPENDS_ON = String.raw`depend(?:s|ing|ent)?[\s-]+(?:up)?on\b|blocked[\s-]+by\b|dependen? de\b`;
// "Install dependencies: …" and "after" are everyday words, so a key must follow these at once.
const SHORT_FORM = String.raw`(?:depends?|dependenc(?:y|ies)|deps?|prerequisites?)\b|(?:requires|needs|after)(?=:)|(?<=[([])(?:requires|needs|after)\b|依[赖賴存][于於]?|зависит от|dépend de|abhängig von`;
const NEGATION = /(?:\b(?:not|no|never|nothing|no longer|nicht)|n['’]t|\sне)\s+$|[不无無]$/i;
const CLAUSE_END = /[)\]|。）；]|\.(?:\s|$)|\n\s*\n|\b(?:(?:un)?blocks|enables|before|but|not|none|parallel)\b/i;

export class Dependencies {
  readonly #byKey: Map<string, Entry[]>;
  readonly #phrase: RegExp;
  readonly #statement: RegExp;
  readonly #reference: RegExp;
  readonly #aside: RegExp;
  readonly #otherSubject: RegExp;

  constructor(
    tasks: readonly Entry[],
    key: string,
    private readonly problems: Problem[],
  ) {
    const keyed = tasks.filter((task) => task.key !== undefined);
    this.#byKey = groupBy(keyed, (task) => canonicalKey(task.key ?? ''));
    const keys = String.raw`${key}(?:(?:${RANGE_MARK}|[\s,/&]+(?:and\s+)?)${key})*`;
    this.#phrase = new RegExp(
      String.raw`(?<!\w)(?:${DEPENDS_ON}|(?:${SHORT_FORM})(?=[\s:：•-]*${key}))[\s:：]*[([]?`,
      'gi',
    );
    // "T2 (the view) depends on T1", or "T2: The view (slow, depends on T1)".
    const toVerb = String.raw`:?\s+(?:\([^()]*\)\s+)?|(?::\s(?:(?!${key})[^()])*|\s)\((?:[^()]*,\s*)?`;
    this.#statement = new RegExp(String.raw`\b(${keys})\)?(?:${toVerb})(?:${DEPENDS_ON})[\s:]*`, 'gi');
    this.#reference = new RegExp(String.raw`(?<![a-z\d./-])(${key})(?:${RANGE_MARK}(${key}))?`, 'gi');
    this.#aside = new RegExp(String.raw`\((${keys})\)|\([^()]*\)`, 'gi');
    this.#otherSubject = new RegExp(String.raw`(?:;|\n\s*•)(?!\s*${key}(?!\s+depend))|\n[\w -]+:`, 'i');
  }

  /** Keys that several tasks have, each with those tasks. */
  get shared(): Entry[][] {
    return [...this.#byKey.values()].filter((tasks) => tasks.length > 1);
  }

  readTask(task: Entry, lines: readonly Line[]): void {
    const prose = lines.filter(({ kind }) => kind !== 'code' && kind !== 'comment');
    const text = prose.map(plainText).join('\n');
    for (const { 0: phrase, index } of text.matchAll(this.#phrase)) {
      if (NEGATION.test(text.slice(Math.max(0, index - 12), index))) continue;
      const line = prose[text.slice(0, index).split('\n').length - 1]?.number ?? task.line;
      this.#link([task], this.#clauseAt(text.slice(index + phrase.length)), line);
    }
  }

  readStatements(line: Line): void {
    // In "T3 depends on T1, T4 depends on T2", the comma ends the first statement.
    const text = plainText(line).replace(/(depends on.*?),(?= [\w.-]+ depends)/gi, '$1;');
    for (const { 0: phrase, 1: subject = '', index } of text.matchAll(this.#statement)) {
      const [own = ''] = text.slice(index + phrase.length).split(this.#statement, 1);
      const clause = this.#clauseAt(own);
      if (clause.search(this.#reference) >= 0) this.#link(this.#tasksIn(subject, line.number), clause, line.number);
    }
  }

  #link(tasks: readonly Entry[], clause: string, line: number): void {
    const blockers = this.#tasksIn(clause, line);
    for (const task of tasks) task.dependsOn.push(...blockers.map((entry) => ({ entry, line })));
  }

  /** Of "T001 (the model), T002; see T009", that is "T001 , T002". */
  #clauseAt(text: string): string {
    const [sentence = ''] = text.replace(this.#aside, '$1').split(CLAUSE_END, 1);
    return sentence.split(this.#otherSubject, 1).join('');
  }

  #tasksIn(clause: string, line: number): Entry[] {
    const references = clause.replace(/(?<=\d[a-z]?)\/(?=[a-z]+-?\d)/gi, ' ').matchAll(this.#reference);
    return [...references].flatMap(([, first = '', last]) => {
      const [from, to] = last === undefined ? this.#endsOf(first) : [first, last];
      const [low, high] = [canonicalKey(from), canonicalKey(to)].toSorted(compareKeys) as [string, string];
      for (const key of new Set([from, to]))
        if (this.#keysFor(canonicalKey(key)).length === 0)
          this.problems.push({ lines: [line], message: `"depends on" names ${key}, but no task has that key` });
      const isBetween = (key: string): boolean => compareKeys(low, key) < 0 && compareKeys(key, high) < 0;
      const between = low === high ? [] : [...this.#byKey.keys()].filter(isBetween);
      const keys = new Set([...this.#keysFor(low), ...between, ...this.#keysFor(high)]);
      // Of several tasks with one key, the nearest above is meant.
      return [...keys].flatMap((key) => {
        const tasks = this.#byKey.get(key) ?? [];
        return tasks.findLast((task) => task.line < line) ?? tasks.slice(0, 1);
      });
    });
  }

  /** T004-007 and T012a-c are ranges, unless a task has that key. */
  #endsOf(key: string): [string, string] {
    const short = /^((.*?)\d+)-(\d+)$|^((.*\d)[a-z])-([a-z])$/i.exec(key)?.slice(1).filter(Boolean);
    const [first, stem, last] = short ?? [];
    return first && last && !this.#byKey.has(canonicalKey(key)) ? [first, `${stem}${last}`] : [key, key];
  }

  /** A task that was split into T012a and T012b is still called T012. */
  #keysFor(key: string): string[] {
    return this.#byKey.has(key) ? [key] : [...this.#byKey.keys()].filter((other) => isPartOf(other, key));
  }
}

/** A bullet becomes •, since a dash between two keys is a range. */
function plainText({ text }: Line): string {
  return text
    .replace(/^[-*+]\s/, '• ')
    .replace(/[*`]|\b_+|_+\b/g, '')
    .replace(/\[([^\]\s:]+)\](?:\([^)]*\))?/g, '$1');
}
