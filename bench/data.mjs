// Generated issues of about 1 KB each, which is what real ones weigh.
import { createRandom } from './random.mjs';

const WORDS =
  `add cache check client config crash data delete docs error export field file fix form handle import index limit list load
  login merge move page parse query queue report retry save search server session show sort store sync table test token update user view`.split(
    /\s+/,
  );

export const idOf = (number) => `SL-${number.toString(16).padStart(6, '0')}`;
export const toJsonl = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** One in ten is open, and one in five has a blocker. */
export function generateIssues(count, specs) {
  const random = createRandom(count);
  const words = (length) => Array.from({ length }, () => random.pick(WORDS)).join(' ');
  return Array.from({ length: count }, (_, number) => {
    const time = new Date(Date.UTC(2026, 0, 1) + number * 1000).toISOString();
    const isOpen = random.chance(0.1);
    return {
      id: idOf(number),
      title: words(7),
      description: [words(30), words(30), words(20)].join('\n'),
      status: isOpen ? 'open' : 'closed',
      priority: random.below(5),
      issue_type: random.pick(['task', 'task', 'bug', 'feature']),
      spec_context: `${String(1 + (number % specs)).padStart(3, '0')}-bench`,
      created_at: time,
      updated_at: time,
      closed_at: isOpen ? undefined : time,
      blocked_by: number % 5 === 1 ? [idOf(number - 1)] : undefined,
      blocks: number % 5 === 0 && number + 1 < count ? [idOf(number + 1)] : undefined,
      labels: [random.pick(WORDS), random.pick(WORDS)],
      design: words(35),
    };
  });
}
