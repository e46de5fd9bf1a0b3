// Titles beside ids, and links only to issues that can be opened.
import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Board } from '../../../issues/views/board/types.js';
import { shownBoard } from '../data/board.js';
import { issueLink } from '../data/route.js';
import type { TitleOf } from './readable.js';

/** The titles of issues that the board lacks, such as a data branch's new ones. */
export const OtherTitles = createContext<ReadonlyMap<string, string>>(new Map());

const titlesOfBoards = new WeakMap<Board, Map<string, string>>();

export function useTitles(): TitleOf {
  const others = useContext(OtherTitles);
  return (id) => others.get(id) ?? titleOnBoard(id);
}

export function IssueTitle({ id, title }: { id: string; title: string }): VNode {
  return titleOnBoard(id) === undefined ? <span>{title}</span> : <a href={issueLink(id)}>{title || id}</a>;
}

export function IssueName({ id }: { id: string }): VNode {
  return (
    <span class="issue-name">
      <span class="id">{id}</span> <IssueTitle id={id} title={useTitles()(id) ?? ''} />
    </span>
  );
}

function titleOnBoard(id: string): string | undefined {
  const board = shownBoard();
  if (!board) return undefined;
  const titles = titlesOfBoards.get(board) ?? new Map(board.cards.map((card) => [card.id, card.title]));
  titlesOfBoards.set(board, titles);
  return titles.get(id);
}
