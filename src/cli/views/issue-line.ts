import type { Issue } from '../../model/issue-types.js';
import { escapeLine, type Paint, style } from '../terminal/text.js';

export function statusPaint(status: unknown): Paint {
  return status === 'closed' ? style.dim : status === 'in_progress' ? style.yellow : style.green;
}

export function factsOf({ status, issue_type: type, priority, step_type: step }: Issue): string {
  return [status, step ?? type, `P${escapeLine(priority ?? 0)}`].map(escapeLine).join(' ');
}
