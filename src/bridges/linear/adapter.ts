import type { Access } from '../access.js';
import type { Field, Fields, Tracker } from '../adapter.js';
import { isSameLabel } from './labels.js';
import { isSameDocument } from './markdown.js';
import type { Team } from './queries.js';
import { Reader } from './reader.js';
import { openWorkspace, UUID, type Workspace } from './workspace.js';
import { Writer } from './writer.js';

type Echoes = { [F in Field]?: (sent: Fields[F], read: Fields[F]) => boolean };

const ISSUE_URL = /^https:\/\/linear\.app\/([^/]+)\/issue\/([^/?#]+)/i;

export async function connect(access: Access): Promise<Tracker> {
  const workspace = await openWorkspace(access);
  const { team } = workspace;
  const reader = new Reader(workspace);
  const writer = new Writer(workspace, reader);
  const echoes = echoesOf(workspace);
  return {
    scope: team.id,
    label: `${team.organization.urlKey}/${team.key}`,
    changes: (since) => reader.changes(since),
    get: ({ id }) => reader.get(id),
    complete: async ({ id }) => reader.translate(await reader.whole(id)),
    parseRef: (text) => parseRef(team, text.trim()),
    getByRef: (ref) => reader.get(ref),
    create: (key, fields) => writer.create(key, fields),
    findCreated: (key) => writer.findCreated(key),
    update: (current, changes) => writer.update(current, changes),
    comment: ({ id }, key, comment) => writer.comment(id, key, comment),
    idFor: (key) => writer.idFor(key),
    isEcho: (field, sent, read) => echoes[field]?.(sent, read) ?? false,
  };
}

function echoesOf({ maps, people }: Workspace): Echoes {
  return {
    title: (sent, read) => sent.trim() === read.trim(),
    description: isSameDocument,
    priority: (sent, read) => maps.priorityOf(maps.linearPriority(sent)) === read,
    assignee: (sent, read) => people.isSame(sent, read),
    labels: (sent, read) =>
      sent.every((label) => maps.typeCarriedBy(label) !== undefined || read.some((other) => isSameLabel(label, other))),
  };
}

function parseRef({ key, organization }: Team, text: string): string | undefined {
  if (UUID.test(text)) return text.toLowerCase();
  const [, urlKey = organization.urlKey, name = text] = ISSUE_URL.exec(text) ?? [];
  const [, prefix = key, number] = /^(?:(\w+)-)?(\d+)$/.exec(name) ?? [];
  const isOurs =
    urlKey.toLowerCase() === organization.urlKey.toLowerCase() && prefix.toUpperCase() === key.toUpperCase();
  return isOurs && number ? `${key}-${number}` : undefined;
}
