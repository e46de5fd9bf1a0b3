import stringWidth from 'string-width';

// Latin, Greek and Cyrillic letters, dashes, quotes, arrows and box lines. Each takes one column.
const NARROW = /^[ -~\u00A0-\u00AC\u00AE-\u02FF\u0370-\u0482\u2010-\u2027\u2190-\u21FF\u2500-\u257F]*$/;

let segmenter: Intl.Segmenter | undefined;

/** Loading string-width takes as long as Node's own start, so the build defers that until it is first called. */
export function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

export function truncate(text: string, width: number): string {
  if (width === Infinity || widthOf(text) <= width) return text;
  if (width <= 0) return '';
  if (NARROW.test(text)) return `${text.slice(0, width - 1)}…`;
  segmenter ??= new Intl.Segmenter();
  let [kept, used] = ['', 0];
  for (const { segment } of segmenter.segment(text.slice(0, 16 * width + 16))) {
    if ((used += widthOf(segment)) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}
