import type { Draft } from '../../sync/records/draft.js';
import { mirrorLinks as mirrorLinksIn } from '../../sync/records/other-halves.js';
import { ISSUES } from '../model/layout.js';

export function mirrorLinks(draft: Draft, ids: readonly string[]): void {
  mirrorLinksIn(draft, ISSUES, ids);
}
