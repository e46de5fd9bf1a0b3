import { HOLD_NAMES, noteOn, VERDICTS, workLeftText } from '../../issues/views/plan/outlook.js';
import type { EpicReport, Hold } from '../../issues/views/plan/types.js';
import { atMost, escapeLine, indent, lines, style } from '../terminal/text.js';
import { textWidth, wrap } from '../terminal/wrap.js';

const MOST_STEPS = 5;
const MARGIN = 4;

/** The body of a section of `sl show`. It is empty where the list of children says it all. */
export function describeEpic({ progress, outlook }: EpicReport): string {
  const { closed, total, children, left } = progress;
  const isDeep = total > children.total;
  const figure = `${closed} of ${total} closed${isDeep ? ' at all levels' : ''}`;
  return lines(
    left.length > 0 ? `${figure}; ${workLeftText(progress, outlook)}` : isDeep && figure,
    outlook.verdict !== undefined && VERDICTS[outlook.verdict],
    outlook.holds.map(describeHold),
  );
}

function describeHold({ kind, steps }: Hold): string {
  const listed = atMost(MOST_STEPS, steps, (step) => {
    const note = escapeLine(noteOn(step, kind));
    const line = `${style.cyan(escapeLine(step.id))}  ${escapeLine(step.title)}${note && style.dim(` (${note})`)}`;
    return wrap(line, textWidth() - MARGIN, '  ');
  });
  return lines(`${HOLD_NAMES[kind]}:`, indent(lines(listed)));
}
