// The start of a task's line. Its checkbox, key and tags come in any order, plain, bold, bracketed or as code.
import { RANGE_MARK } from './keys.js';
import type { Line } from './lines.js';

export interface TaskLine {
  /** What is in its checkbox, if it has one. */
  mark?: string;
  key?: string;
  /** Of a line that starts with several keys, as in "T006-T009". */
  firstKey?: string;
  isParallel: boolean;
  isStruck: boolean;
  stories: string[];
  text: string;
}

export const LIST_MARKER = /^(?:[-*+•–](?:\s+|(?=\[))|\d+[.)]\s+)/;
export const TICK = /^(?:x|х|✓|✔|✅|☑|☒|√|done|completed?)\uFE0F?$/iu;

/** Such as "✅ (merged)" at the end of a title. */
export const DONE_SUFFIX = /\s[[(]?(?:✅|\[[xX]\]|DONE\b|COMPLETED?\b)[^a-z]*(?:\(.*\))?$/u;

const OTHER_MARK = /^(?:[^p]?\uFE0F?|wip|todo|skip(?:ped)?|deferred|blocked|n\/a)$/iu;
const OWN_TAG = /^(?:P|US[ -]?\d+[a-z]?)(?:[\s,/+&|]+(?:P|US[ -]?\d+[a-z]?))*$/i;
const TAG = /\s[*`]*\[([^[\]]+)\][*`]*/g;
const SYMBOL = String.raw`[\p{Extended_Pictographic}✓☐☒]\uFE0F?`;
const EMPHASIS = '[*_~`]*';
const SEPARATOR = /^(?:[:：]|[-–—|]+(?=\s)|[–—])\s*/;

/** Reads each line as if it were a task. Whether it is one depends on the rest of the file. */
export function taskLineReader(keyPattern: string): (line: Line) => TaskLine {
  const keyToken = String.raw`(?:(?:sub)?task\s+)?\[?(?<key>${keyPattern})(?:\](?:\([^)]*\))?)?[:：.)]?`;
  const token = new RegExp(
    String.raw`^(?<before>${EMPHASIS})(?:${keyToken}|\[(?<tag>[^\]]*)\](?!\()|(?<symbol>${SYMBOL}))(?<after>${EMPHASIS})\s*`,
    'iu',
  );
  const furtherKey = new RegExp(String.raw`^(?:${RANGE_MARK}|\s*(?:[,/&+→←]|->|and\b)\s*)\**${keyPattern}`, 'i');

  return (line) => {
    const task: TaskLine = { isParallel: false, isStruck: false, stories: [], text: '' };
    let rest = line.text.replace(LIST_MARKER, '').replace(/\\([[\]])/g, '$1');
    let [kept, emphasis] = ['', ''];
    for (let found; (found = token.exec(rest));) {
      const { before = '', key, tag, symbol, after = '' } = found.groups ?? {};
      const following = rest.slice(found[0].length);
      if (key !== undefined && task.key !== undefined) break;
      if (key !== undefined && furtherKey.test(following)) {
        task.firstKey = key;
        break;
      }
      const mark = task.mark === undefined ? markIn(tag, symbol) : undefined;
      if (key !== undefined) task.key = key;
      else if (mark !== undefined) task.mark = mark;
      else if (!readTag(task, tag)) {
        kept += found[0];
        rest = following;
        continue;
      }
      emphasis += before + after;
      rest = following.replace(SEPARATOR, '');
    }
    task.isStruck = emphasis.includes('~~');
    task.text = withoutTrailingTags(task, withoutClosers(kept + rest, emphasis));
    return task;
  };
}

/** Tags may also end the text, which may be on a later line, and stand on either side of a ✅. */
export function withoutTrailingTags(task: TaskLine, text: string): string {
  const shorter = withoutLastTags(task, text);
  const end = DONE_SUFFIX.exec(shorter)?.index ?? shorter.length;
  return withoutLastTags(task, shorter.slice(0, end)) + shorter.slice(end);
}

function withoutLastTags(task: TaskLine, text: string): string {
  let end = text.length;
  for (const { 0: whole, 1: tag, index } of [...text.matchAll(TAG)].toReversed()) {
    if (index + whole.length < end || !readTag(task, tag)) break;
    end = index;
  }
  return text.slice(0, end).trim();
}

function markIn(tag: string | undefined, symbol = ''): string | undefined {
  if (/[☐⬜]/u.test(symbol) || /^\s+$/.test(tag ?? '')) return ' ';
  const mark = tag?.trim() ?? symbol;
  return TICK.test(mark) || (tag !== undefined && OTHER_MARK.test(mark)) ? mark : undefined;
}

function readTag(task: TaskLine, tag = ''): boolean {
  if (!OWN_TAG.test(tag.trim())) return false;
  task.isParallel ||= /\bP\b/i.test(tag);
  for (const [, story] of tag.matchAll(/US[ -]?(\d+[a-z]?)/gi)) task.stories.push(`US${story}`);
  return true;
}

/** In `**T001 Buy timber**`, the opening marks went with the key. */
function withoutClosers(text: string, emphasis: string): string {
  const unclosed = ['**', '__', '~~', '`'].filter((marks) => emphasis.split(marks).length % 2 === 0);
  return unclosed.reduce((shorter, marks) => shorter.replace(marks, ''), text).trim();
}
