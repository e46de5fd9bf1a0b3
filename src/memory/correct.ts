import { stringsOf, textOf, withFields } from '../../merge/codec/json.js';
import { currentBranch } from '../../sync/git/refs.js';
import type { Draft } from '../../sync/records/draft.js';
import { MEMORY } from '../model/layout.js';
import { asScore, derive, isLive } from '../model/memory-table.js';
import { type Lesson, type MemoryEntry, SCOPES } from '../model/memory-types.js';
import { branchesOf } from '../model/render-memory.js';
import type { Project } from '../project/project.js';
import { ruleBroken } from '../text/errors.js';
import { parseChoice, splitList } from '../text/input.js';
import { AXES, firstLine, identify, idOf, requireContent, sessionOf } from './add.js';
import { refuseCredentials } from './credentials.js';
import { findEntry, latestVersionOf, putEntry } from './entries.js';

/** Stores a lesson and retires the one that it corrects, in one commit. Running it again changes nothing. */
export async function correctLesson(
  project: Project,
  oldId: string,
  lesson: Lesson,
  { force = false } = {},
): Promise<MemoryEntry> {
  if (!force) refuseCredentials([lesson.content, lesson.session, ...(lesson.tags ?? [])]);
  const content = requireContent(lesson.content);
  const projectId = await identify(project);
  return project.write((draft) => {
    const old = findEntry(draft, oldId);
    const latest = latestVersionOf(draft, old);
    const id = idOf(content);
    if (latest.id !== old.id && latest.id !== id)
      throw ruleBroken(
        `${old.id} was already replaced by ${latest.id}: ${firstLine(textOf(latest.content))}`,
        `If that is wrong too, use \`--replaces ${latest.id}\`. Nothing was stored.`,
      );
    const entry = putEntry(draft, corrected(project, draft, latest, { ...lesson, content }, projectId));
    if (latest.id === id) return { subject: `Correct ${id}`, value: entry };
    putEntry(draft, { ...old, superseded_by: id });
    project.inform(`Retired ${old.id}: ${firstLine(textOf(old.content))}`);
    return { subject: `Replace ${old.id} by ${id}`, value: entry };
  });
}

/** The new text may be stored already, as when the hint about a similar lesson is followed. That entry loses nothing. */
function corrected(project: Project, draft: Draft, old: MemoryEntry, lesson: Lesson, projectId: string): MemoryEntry {
  const { content } = lesson;
  const id = idOf(content);
  const stored = draft.find(MEMORY, id)?.row.value;
  const known = stored && derive(stored);
  const other = known && id !== old.id && isLive(known) ? known : undefined;
  const sources = other ? [old, other] : [old];
  const inherited = (field: string): string[] => sources.flatMap((entry) => stringsOf(entry[field]));
  const now = draft.now.toISOString();
  const here = currentBranch(project.repo) ?? 'HEAD';
  const widest = sources.every(({ scope }) => scope === 'feature') ? 'feature' : 'project';
  const scope = lesson.scope === undefined ? widest : parseChoice('scope', lesson.scope, SCOPES);
  // A branch's lesson stays that branch's, wherever it is corrected.
  const keepsPlaces = scope === 'feature' && lesson.scope === undefined;
  const isPromoted = other?.status === 'promoted' || old.status === 'discarded';
  const start = known ?? { id, project_id: projectId, created_at: now, updated_at: now };
  const record = withFields(start, {
    branch: known?.branch ?? (keepsPlaces ? old.branch : here),
    branches: eachOnce([...stringsOf(known?.branches), ...(keepsPlaces ? branchesOf(old) : [here])]),
    scope,
    title: known?.content === content ? known.title : firstLine(content),
    content,
    tags: eachOnce(lesson.tags ? splitList(lesson.tags) : inherited('tags')),
    sessions: eachOnce([...inherited('sessions'), sessionOf(project, draft, lesson.session)]),
    ...Object.fromEntries(AXES.map((axis) => [`${axis}_score`, highest(sources, `${axis}_score`)])),
    manual_status: isPromoted ? 'promoted' : old.manual_status,
    superseded_by: undefined,
  });
  return derive(record);
}

function highest(entries: readonly MemoryEntry[], field: string): number {
  return Math.max(...entries.map((entry) => asScore(entry[field])));
}

function eachOnce(items: readonly string[]): string[] {
  return [...new Set(items)];
}
