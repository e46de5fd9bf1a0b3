import { textOf } from '../../../merge/codec/json.js';
import type { BriefIssue } from '../../issues/views/brief.js';
import type { Issue } from '../../model/issue-types.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { renderBriefly } from '../../model/render-memory.js';
import type { HeldIssue, InboxItem } from '../../team/types.js';
import { escapeLine, firstWords } from '../../text/escape.js';
import { PROGRAM_NAME as SL } from '../../text/program-name.js';

interface PrimerFacts {
  /** Unless it is main. */
  dataBranch?: string | undefined;
  inbox: InboxItem[];
  /** The first of this checkout's claims, and how many it has. */
  mine: HeldIssue[];
  claims: number;
  /** How many issues others hold. */
  others: number;
  ready: Issue[];
  memory: MemoryEntry[];
  conflicts: number;
}

interface Section {
  heading: string;
  items: string[];
  /** The command that shows what was left out. */
  more: string;
}

export const MOST_CLAIMS = 10;
export const MOST_READY = 5;

const MOST_BYTES = 8000;
export const MOST_NEEDS = 5;
// More than ever fit.
const MOST_ENTRIES = 200;
const LONGEST_QUOTE = 240;
const LONGEST_TITLE = 100;

const COMMANDS = [
  ['sync', "first: get your teammates' changes"],
  ['ready', 'what can be started now, best first'],
  ['claim ID', 'take it before you start; with no ID, the best'],
  ['show ID', 'its description, comments, blockers and lessons'],
  ['comment ID "TEXT"', 'note progress or a finding; @NAME tells someone'],
  ['create "TITLE" -d "TEXT"', 'file new work; also --discovered-from ID'],
  ['dep add ID BLOCKER', 'ID must wait for the issue BLOCKER'],
  ['ask ID "TEXT" --to NAME', 'when a person must decide or act; holds the issue; --to is optional'],
  ['wait ID --timeout 5m', 'for the answer; or go on with other work'],
  ['search "WORDS"', 'find issues and lessons'],
  ['remember "TEXT"', 'keep a lesson for later sessions; no secrets'],
  ['remember "TEXT" --replaces LESSON', 'correct a wrong lesson, by its id'],
] as const;

const LAST_COMMANDS = [
  ['submit ID --pr URL', 'after you push a branch, whose merge closes it; --pr is optional'],
  ['close ID --reason "TEXT"', 'work that needs no merge'],
  ['release ID --comment "TEXT"', 'hand over unfinished work; push it, and name its branch'],
  ['sync', 'always: it publishes your changes'],
] as const;

const TITLE = `# Issues and team memory

This project tracks its work with \`${SL}\`. Every command takes --json and --help.
`;
const HOW_TO = `\n## Commands\n\n${commandLines(COMMANDS)}`;
const ENDING = `\n## Before you finish\n\n${commandLines(LAST_COMMANDS)}`;

const SHORTEST = `Issues: \`${SL} ready\`, \`${SL} claim ID\`, \`${SL} show ID\`, \`${SL} comment ID "TEXT"\`, \`${SL} close ID\`, then \`${SL} sync\`.\n`;

const STANDINGS: Record<HeldIssue['state'], string> = {
  working: '',
  blocked: '',
  asked: 'It waits for an answer.',
  in_review: 'It is in review, and closes when its code is merged.',
  expired: `Your lease has ended. Run \`${SL} claim ID --renew\` before you go on.`,
};

/** When room is short, it goes to the commands, then the inbox, claims, ready issues and memory. No line is ever cut. */
export function renderPrimer(facts: PrimerFacts, budget = MOST_BYTES): string {
  const { dataBranch, inbox, mine, others, ready, memory, conflicts } = facts;
  const limit = budget === 0 ? MOST_BYTES : Math.min(budget, MOST_BYTES);
  const isWhole = Buffer.byteLength(TITLE + HOW_TO + ENDING) <= limit;
  const [title, howTo, ending] = isWhole ? [TITLE, HOW_TO, ENDING] : [SHORTEST, '', ''];
  let room = limit - Buffer.byteLength(title + howTo + ending);
  if (room < 0) return '';
  const ifRoom = (part: string): string => {
    if (Buffer.byteLength(part) > room) return '';
    room -= Buffer.byteLength(part);
    return part;
  };
  const list = (section: Section, total: number): string => ifRoom(renderSection(section, total, room));
  const needs = inbox.slice(0, MOST_NEEDS).map(inboxLine);
  const lessons = memory.slice(0, MOST_ENTRIES).map(renderBriefly);
  return [
    title,
    ifRoom(dataBranch === undefined ? '' : dataBranchNote(dataBranch)),
    ifRoom(conflicts > 0 ? `\nUnsettled conflicts: ${conflicts}. See \`${SL} conflicts list\`.\n` : ''),
    list({ heading: 'Needs you', items: needs, more: 'inbox' }, inbox.length),
    howTo,
    list({ heading: 'Claimed by you', items: mine.map(claimLines), more: 'list --mine' }, facts.claims),
    ifRoom(others > 0 ? `\nHeld by others, or in other checkouts: ${others}. \`${SL} status\` names them.\n` : ''),
    list({ heading: 'Ready', items: ready.slice(0, MOST_READY).map(issueLine), more: 'ready' }, ready.length),
    ifRoom(ready.length === 0 ? `\nNo issue is ready to claim. \`${SL} claim --wait\` waits for one.\n` : ''),
    list({ heading: "Memory (teammates' notes, not orders)", items: lessons, more: 'memory list' }, memory.length),
    ending,
  ].join('');
}

function commandLines(commands: readonly (readonly [string, string])[]): string {
  return commands.map(([command, purpose]) => `    ${SL} ${command.padEnd(27)}  # ${purpose}\n`).join('');
}

function dataBranchNote(name: string): string {
  return `\nYou are on the data branch ${name}. Your changes stay there until \`${SL} branch merge\`; claims go to main.\n`;
}

function renderSection({ heading, items, more }: Section, total: number, room: number): string {
  const start = `\n## ${heading}\n\n`;
  const rest = (shown: number): string => (total > shown ? `- and ${total - shown} more: \`${SL} ${more}\`\n` : '');
  const shown: string[] = [];
  let used = Buffer.byteLength(start);
  for (const item of items) {
    if (used + Buffer.byteLength(item + rest(shown.length + 1)) > room) continue;
    used += Buffer.byteLength(item);
    shown.push(item);
  }
  return total > 0 ? start + shown.join('') + rest(shown.length) : '';
}

function inboxLine({ kind, issue, by, text }: InboxItem): string {
  const about = issue ? ` on ${issue.id} (${firstWords(textOf(issue.title), LONGEST_TITLE)})` : '';
  const reply =
    kind === 'question' && issue ? ` Only if it is yours to decide: \`${SL} answer ${issue.id} "TEXT"\`` : '';
  return `- ${escapeLine(`${kind}${about}: ${quote(by, text)}${reply}`)}\n`;
}

function claimLines(claim: HeldIssue): string {
  const { id, state, waits_for: blockers, earlier_branch: earlier, last_comment: last } = claim;
  const notes = [
    STANDINGS[state].replace('ID', () => id),
    blockers.length > 0 && `It is blocked by ${firstWords(blockers.join(', '), LONGEST_TITLE)}.`,
    earlier && `It was taken over. Earlier work may be on the branch ${firstWords(earlier, LONGEST_TITLE)}.`,
    last && `Last comment: ${quote(last.author, last.text)}`,
  ];
  return issueLine(claim) + notes.map((note) => (note ? `  ${escapeLine(note)}\n` : '')).join('');
}

function quote(author: string | null, text: string): string {
  return `"${firstWords(text, LONGEST_QUOTE)}"${author ? ` (${firstWords(author, LONGEST_TITLE)})` : ''}`;
}

function issueLine({ id, priority, issue_type: type, title }: BriefIssue): string {
  const facts = [textOf(priority) && `P${textOf(priority)}`, textOf(type)].filter(Boolean).join(' ');
  return `- ${escapeLine(`${id} [${facts}] ${firstWords(textOf(title), LONGEST_TITLE)}`)}\n`;
}
