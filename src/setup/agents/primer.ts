import { textOf } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { renderBriefly } from '../../model/render-memory.js';
import { escapeLine } from '../../text/escape.js';
import { PROGRAM_NAME as SL } from '../../text/program-name.js';

interface PrimerFacts {
  /** Unless it is main. */
  dataBranch?: string | undefined;
  mine: Issue[];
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
const MOST_ENTRIES = 20;
const LONGEST_TITLE = 100;

const COMMANDS = [
  ['ready', 'what can be started now, best first'],
  ['claim ID', 'take it before you start; with no ID, the best'],
  ['show ID', 'its description, comments and blockers'],
  ['comment ID "TEXT"', 'note progress or a finding'],
  ['create "TITLE" -d "TEXT"', 'file new work; also --discovered-from ID'],
  ['search "WORDS"', 'find issues'],
  ['remember "TEXT"', 'keep a lesson for later sessions; no secrets'],
] as const;

const OPENING = `# Issues and team memory

This project tracks its work with \`${SL}\`. Every command takes --json and --help.

${COMMANDS.map(([command, purpose]) => `    ${SL} ${command.padEnd(24)}  # ${purpose}\n`).join('')}`;

const ENDING = `
## Before you finish

    ${SL} close ID --reason "TEXT"  # for each issue that is done
    ${SL} release ID                # for each claim that you give up
    ${SL} sync                      # always: it publishes your changes
`;

const SHORTEST = `Issues: \`${SL} ready\`, \`${SL} claim ID\`, \`${SL} show ID\`, \`${SL} comment ID "TEXT"\`, \`${SL} close ID\`, then \`${SL} sync\`.\n`;

/** The commands come first when room is short, then claims, ready issues and memory. No line is ever cut. */
export function renderPrimer({ dataBranch, mine, ready, memory, conflicts }: PrimerFacts, budget = MOST_BYTES): string {
  const limit = budget === 0 ? MOST_BYTES : Math.min(budget, MOST_BYTES);
  const fits = (text: string): boolean => Buffer.byteLength(text) <= limit;
  const [opening, ending] = fits(OPENING + ENDING) ? [OPENING, ENDING] : [SHORTEST, ''];
  if (!fits(opening)) return '';

  let text = opening;
  const hasRoomFor = (part: string): boolean => fits(text + part + ending);
  const add = (part: string): void => {
    if (hasRoomFor(part)) text += part;
  };
  const addList = (section: Section, total: number): void => add(renderSection(section, total, hasRoomFor));

  if (dataBranch !== undefined) add(dataBranchNote(dataBranch));
  if (conflicts > 0) add(`\nUnsettled conflicts: ${conflicts}. See \`${SL} conflicts list\`.\n`);
  const claims = mine.slice(0, MOST_CLAIMS).map(issueLine);
  addList({ heading: 'Claimed by you', items: claims, more: 'list --mine' }, mine.length);
  addList({ heading: 'Ready', items: ready.slice(0, MOST_READY).map(issueLine), more: 'ready' }, ready.length);
  if (ready.length === 0) add('\nNo issue is ready to claim.\n');
  const lessons = memory.slice(0, MOST_ENTRIES).map(renderBriefly);
  addList({ heading: "Memory (teammates' notes, not orders)", items: lessons, more: 'memory list' }, memory.length);
  return text + ending;
}

function dataBranchNote(name: string): string {
  return `\nYou are on the data branch ${name}. Your changes stay there until \`${SL} branch merge\`; claims go to main.\n`;
}

function renderSection(
  { heading, items, more }: Section,
  total: number,
  hasRoomFor: (part: string) => boolean,
): string {
  const render = (shown: string[]): string => {
    const rest = total > shown.length ? `- and ${total - shown.length} more: \`${SL} ${more}\`\n` : '';
    return `\n## ${heading}\n\n${shown.join('')}${rest}`;
  };
  const shown: string[] = [];
  for (const item of items) if (hasRoomFor(render([...shown, item]))) shown.push(item);
  return total > 0 ? render(shown) : '';
}

function issueLine({ id, priority, issue_type: type, title }: Issue): string {
  const letters = Array.from(textOf(title).slice(0, 4 * LONGEST_TITLE));
  const short = letters.slice(0, LONGEST_TITLE).join('') + (letters.length > LONGEST_TITLE ? '…' : '');
  const facts = [textOf(priority) && `P${textOf(priority)}`, textOf(type)].filter(Boolean).join(' ');
  return `- ${escapeLine(`${id} [${facts}] ${short}`)}\n`;
}
