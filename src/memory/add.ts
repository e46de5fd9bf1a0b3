import { basename } from 'node:path';
import { isObject, stringsOf, textOf, withFields } from '../../merge/codec/json.js';
import { hexDigest } from '../../merge/hash.js';
import type { JsonObject } from '../../merge/types.js';
import { currentBranch } from '../../sync/git/refs.js';
import type { Draft } from '../../sync/records/draft.js';
import { readManifest } from '../config/manifest.js';
import { invalidField } from '../text/errors.js';
import { parseChoice, splitList } from '../text/input.js';
import { findSimilar } from '../issues/query/similar.js';
import { MEMORY } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { roundedScore } from '../text/lesson.js';
import { atPlace } from '../text/records-input.js';
import { refuseCredentials } from './credentials.js';
import { PROGRAM_NAME as SL } from '../text/program-name.js';
import { findEntry, latestVersionOf, putEntry } from './entries.js';
import { asScore, derive, normalize } from '../model/memory-table.js';
import { type Learning, type Lesson, type MemoryEntry, SCOPES } from '../model/memory-types.js';

export const AXES = ['recurrence', 'impact', 'specificity'] as const;
const TITLE_LENGTH = 70;
const LONGEST_COMPARED = 2000;
const SAFE_IN_QUOTES = /^(?!-)[\p{L}\p{N} .,:;'()/=+_?@#-]{1,120}$/u;
export const JUST_PROMOTED = { recurrence: 7, impact: 7, specificity: 7 };

/** One commit or nothing. A learning that is known already is reinforced; one that scores under 4 is not stored. */
export async function addLearnings(
  project: Project,
  learnings: readonly (Learning & { place?: string })[],
  { force = false } = {},
): Promise<MemoryEntry[]> {
  const projectId = await identify(project);
  return project.write((draft) => {
    const entries = learnings.map((learning) =>
      atPlace(learning.place, () => {
        if (!force) refuseCredentials([learning.content, learning.title, learning.session, ...(learning.tags ?? [])]);
        return learn(project, draft, learning, projectId);
      }),
    );
    return {
      subject: entries.length === 1 ? `Remember ${entries[0]?.id}` : `Remember ${entries.length} learnings`,
      value: entries,
    };
  });
}

/** Stores a text as promoted, with no scores to give. A known entry keeps its own scores. */
export async function remember(project: Project, learning: Lesson, { force = false } = {}): Promise<MemoryEntry> {
  if (!force) refuseCredentials([learning.content, learning.session, ...(learning.tags ?? [])]);
  const projectId = await identify(project);
  return project.write((draft) => {
    const scores = draft.find(MEMORY, idOf(learning.content)) ? {} : JUST_PROMOTED;
    const entry = learn(project, draft, { ...learning, ...scores }, projectId);
    if (entry.superseded_by) {
      const latest = latestVersionOf(draft, entry);
      const hint =
        latest.id === entry.id ? undefined : `To retire ${latest.id}, ${howToReplace(learning.content, latest.id)}.`;
      project.inform(`${entry.id} was superseded by ${entry.superseded_by}, and is now back.`, hint);
    }
    const promoted = putEntry(draft, withFields(entry, { manual_status: 'promoted', superseded_by: undefined }));
    return { subject: `Remember ${entry.id}`, value: promoted };
  });
}

/** A line of JSON, with the names of the flags or of the stored fields. */
export function toLearning(value: JsonObject): Learning {
  const text = (field: string): string | undefined => {
    const given = value[field] ?? undefined;
    if (given === undefined || typeof given === 'string') return given;
    throw invalidField(field, `${field} must be text.`);
  };
  const scores = AXES.map((axis) => [axis, textOf(value[axis] ?? value[`${axis}_score`]) || undefined] as const);
  const session = text('session') ?? stringsOf(value.sessions)[0];
  return {
    id: text('id'),
    content: text('content'),
    title: text('title'),
    scope: text('scope'),
    session,
    tags: stringsOf(value.tags),
    ...Object.fromEntries(scores),
  };
}

export function firstLine(text: string): string {
  const [line = ''] = text.trim().split('\n');
  const letters = Array.from(line.slice(0, 4 * TITLE_LENGTH));
  return letters.length > TITLE_LENGTH ? `${letters.slice(0, TITLE_LENGTH).join('').trimEnd()}…` : letters.join('');
}

function learn(project: Project, draft: Draft, learning: Learning, projectId: string): MemoryEntry {
  const content = learning.id === undefined ? requireContent(learning.content) : (learning.content?.trim() ?? '');
  const id = learning.id === undefined ? idOf(content) : findEntry(draft, learning.id).id;
  const known = draft.find(MEMORY, id)?.row.value;
  const now = draft.now.toISOString();
  const branch = currentBranch(project.repo) ?? 'HEAD';
  const scope = learning.scope === undefined ? undefined : parseChoice('scope', learning.scope, SCOPES);
  const session = sessionOf(project, draft, learning.session);
  const start = known ?? {
    id,
    project_id: projectId,
    branch,
    scope: scope ?? 'project',
    title: firstLine(content),
    content,
    created_at: now,
    updated_at: now,
  };
  const joined = (field: string, items: string[]): string[] => [...new Set([...stringsOf(known?.[field]), ...items])];
  const entry = derive({
    ...start,
    scope: scope === 'project' ? scope : start.scope,
    title: learning.title?.trim() || start.title,
    branches: joined('branches', [branch]),
    tags: joined('tags', splitList(learning.tags)),
    sessions: joined('sessions', [session]),
    ...Object.fromEntries(AXES.map((axis) => [`${axis}_score`, scoreFor(axis, learning[axis], known)])),
  });
  if (entry.status === 'discarded' && !known) {
    project.inform(`Discarded: "${textOf(entry.title)}" scores ${roundedScore(entry)}, and an entry needs 4.0.`);
    return entry;
  }
  if (!known) pointOutSimilar(project, draft, entry);
  else if (content !== '' && content !== textOf(known.content).trim()) pointOutWording(project, entry, content);
  return putEntry(draft, entry);
}

export function requireContent(given = ''): string {
  if (normalize(given) === '') throw invalidField('content', 'content must say what was learned; it is empty.');
  return given.trim();
}

export function sessionOf({ store }: Project, { now }: Draft, given: string | undefined): string {
  return given?.trim() || `${store.identity.actor()} ${now.toISOString().slice(0, 10)}`;
}

export function idOf(content: string): string {
  return `M-${hexDigest('sha256', normalize(content)).slice(0, 12)}`;
}

/** "Use -d" and "use -D" are one entry, though they may mean different things. */
function pointOutWording({ warn }: Project, { id, content }: MemoryEntry, wording: string): void {
  warn(
    `Your wording was not stored. It reinforced ${id}, which says: "${firstLine(textOf(content))}".`,
    `If yours means something else, say it in other words. To replace the entry, ${howToReplace(wording, id)}.`,
  );
}

/** The higher score stands, as in a merge, so the order in which clones hear of a learning makes no difference. */
function scoreFor(axis: string, given: number | string | undefined, known: JsonObject | undefined): number {
  const earlier = asScore(known?.[`${axis}_score`]);
  if (given === undefined && known) return earlier;
  const score = /^\d+(?:\.\d+)?$/.test(String(given).trim()) ? Number(given) : NaN;
  if (!(Number.isInteger(score) && score >= 1 && score <= 10))
    throw invalidField(
      axis,
      `${axis} must be a whole number from 1 to 10; ${given === undefined ? 'it is missing' : `got "${given}"`}.`,
    );
  return Math.max(earlier, score);
}

function pointOutSimilar({ warn }: Project, draft: Draft, entry: MemoryEntry): void {
  const words = (content: unknown): string => normalize(textOf(content).slice(0, LONGEST_COMPARED));
  const [match] = findSimilar(words(entry.content), draft.rows(MEMORY), ({ row }) => words(row.value.content));
  if (!match) return;
  // Words that were corrected before come back from agents that learned them earlier.
  const similar = derive(match.item.row.value);
  const { id, title } = latestVersionOf(draft, similar);
  const which = id === similar.id ? id : `${similar.id}, which was replaced by ${id}`;
  warn(
    `This is ${Math.round(match.similarity * 100)}% similar to ${which}: "${textOf(title)}".`,
    `Both are kept. If yours corrects ${id}, ${howToReplace(entry.content, id)}. ` +
      `If they say the same: \`${SL} memory delete ${entry.id}\`, then \`${SL} memory add --id ${id}\`.`,
  );
}

/** A command to copy, if the text means the same between double quotes in any shell. */
function howToReplace(content: string, id: string): string {
  return SAFE_IN_QUOTES.test(content)
    ? `run \`${SL} remember "${content}" --replaces ${id}\``
    : `give the same text to \`${SL} remember --replaces ${id}\``;
}

/** SpecLedger's project id, else the repository's name on the remote, else the folder's. */
export async function identify({ repo, store }: Project): Promise<string> {
  const { project } = await readManifest(repo.root);
  const declared = isObject(project) ? textOf(project.id ?? project.name) : undefined;
  if (declared) return declared;
  const remote = store.remote();
  const url = remote && store.gitConfig.get(`remote.${remote.name}.url`);
  return (url && repositoryName(url)) || basename(repo.root);
}

/** `app`, for `git@host:team/app.git`. */
function repositoryName(url: string): string | undefined {
  return /([^/:\\@]+?)(?:\.git)?\/*$/.exec(url)?.[1];
}
