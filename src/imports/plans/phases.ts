// Which heading is a task's phase, and which phases are user stories.
import type { Entry } from './entry.js';

const PHASE_WORD = 'phase|fase|faza|фаза|этап|етап|étape|etapa|阶段|階段|フェーズ|단계';

/** "Phase 3.1", "Phase 2b" or "Phase N" at the start, after any emoji or marks. */
export const PHASE_NUMBER = new RegExp(
  String.raw`^[^\p{L}]*(?:${PHASE_WORD})\s*(\d+(?:\.\d+)*[a-z]?|[ivx]+|[a-z])(?![a-z\d])`,
  'iu',
);

const STORY = String.raw`(?:user[ -]stor(?:y|ies)|story|us)[ #-]*(\d+)`;
const LEADING_STORY = new RegExp(String.raw`^[^\p{L}]*(?:${STORY}|user story\b)`, 'iu');
const BRACKETED_STORY = new RegExp(String.raw`[([]${STORY}(?:[)\]]|[\s,:–—-]+(?:P\d|priority))`, 'iu');

/**
 * Of the headings above a task, outermost first: the last that is numbered as a phase or starts a story.
 * Otherwise the first that tells tasks apart, so that a "Task list" around them all is no phase.
 */
export function phaseAmong<T extends { text: string }>(
  headings: T[],
  holdsAll: (heading: T) => boolean,
): T | undefined {
  const firstStory = headings.find(({ text }) => storyNamedBy(text) !== undefined);
  const isPhase = (heading: T): boolean =>
    PHASE_NUMBER.test(heading.text) || (heading === firstStory && LEADING_STORY.test(heading.text));
  return headings.findLast(isPhase) ?? headings.find((heading) => !holdsAll(heading)) ?? headings.at(-1);
}

/** In another language, a story shows by its priority and its tasks' tags. Tags alone are also found in setup. */
export function storyOf({ title, children }: Entry, headings: readonly { text: string }[]): string | undefined {
  const named = headings.map(({ text }) => storyNamedBy(text)).find((story) => story !== undefined);
  const [tag, other] = new Set(children.flatMap(({ stories = [] }) => stories));
  return named ?? (/\bP\d\b/.test(title) && other === undefined ? tag : undefined);
}

function storyNamedBy(heading: string): string | undefined {
  const found = LEADING_STORY.exec(heading.replace(PHASE_NUMBER, '')) ?? BRACKETED_STORY.exec(heading);
  if (!found) return undefined;
  return found[1] === undefined ? heading : `US${Number(found[1])}`;
}
