import type { Card } from '../../../issues/views/board/types.js';

export interface ScreenProps {
  cards: readonly Card[];
  params: URLSearchParams;
}

export const NO_ISSUES = {
  title: 'No issues yet',
  hint: 'Create one with `sl create "A title"`, or get your team’s with `sl sync`.',
};
