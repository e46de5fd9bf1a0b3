import { isTerminal } from '../../../sync/disk/terminal.js';
import { escapeLine, type Paint, style } from './text.js';
import { truncate, widthOf } from './width.js';

export interface Column {
  heading: string;
  /** It is never cut short, as befits an id. */
  isFixed?: boolean;
  paint?: (text: string) => Paint;
}

const GAP = '  ';
const NARROWEST = 8;

/** Unlimited in a pipe, unless COLUMNS says otherwise. */
export function screenWidth(): number {
  return (isTerminal(1) && process.stdout.columns) || Number(process.env.COLUMNS) || Infinity;
}

/** Whether no cell would be cut short. */
export function fitsScreen(rows: readonly (readonly unknown[])[]): boolean {
  const limit = screenWidth();
  return limit === Infinity || totalWidth(columnWidths(rows.map((row) => row.map(escapeLine)))) <= limit;
}

/** Fits the screen by cutting the widest columns first. Cells are escaped here. */
export function renderTable(columns: readonly (Column | string)[], rows: readonly (readonly unknown[])[]): string {
  const specs = columns.map((column) => (typeof column === 'string' ? { heading: column } : column));
  const cells = [specs.map(({ heading }) => heading), ...rows].map((row) => row.map(escapeLine));
  const limit = screenWidth();
  const fitted = shrink(columnWidths(cells), specs, limit);
  const render = (row: string[], isHeading: boolean): string => {
    let room = limit;
    const parts = fitted.flatMap((width, index) => {
      if (room <= 0) return [];
      const text = truncate(row[index] ?? '', Math.min(width, room));
      const padding = ' '.repeat(Math.max(0, Math.min(width, room) - widthOf(text)));
      room -= width + GAP.length;
      return (isHeading ? style.bold(text) : (specs[index]?.paint?.(row[index] ?? '')(text) ?? text)) + padding;
    });
    return parts.join(GAP).trimEnd();
  };
  return cells.map((row, index) => render(row, index === 0)).join('\n');
}

/** The first row says how many columns there are. */
function columnWidths(cells: readonly string[][]): number[] {
  return (cells[0] ?? []).map((_, index) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[index] ?? '')), 0),
  );
}

function totalWidth(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
}

function shrink(natural: number[], columns: Column[], limit: number): number[] {
  const widths = natural.map((width) => Math.min(width, limit));
  for (let excess = totalWidth(widths) - limit; excess > 0; excess--) {
    const slack = widths.map((width, index) => (columns[index]?.isFixed ? 0 : width - NARROWEST));
    const widest = slack.indexOf(Math.max(...slack));
    if ((slack[widest] ?? 0) <= 0) break;
    widths[widest] = (widths[widest] ?? 0) - 1;
  }
  return widths;
}
