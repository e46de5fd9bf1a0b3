import type { FunctionComponent } from 'preact';
import { Activity } from '../activity/activity.js';
import { Board } from '../board/board.js';
import { Conflicts } from '../conflicts/conflicts.js';
import type { ScreenProps } from '../data/route.js';
import { List } from '../list/list.js';
import { Memory } from '../memory/memory.js';
import { Plan } from '../plan/plan.js';

interface Screen {
  name: string;
  title: string;
  View: FunctionComponent<ScreenProps>;
  /** A hook that gives the number on its tab. */
  useCount?: () => number;
}

/** In the order of the tabs. Each has its number as a shortcut. */
export const SCREENS: Screen[] = [
  { name: 'board', title: 'Board', View: Board },
  { name: 'list', title: 'List', View: List },
  { name: 'plan', title: 'Plan', View: Plan },
  { name: 'activity', title: 'Activity', View: Activity },
  { name: 'conflicts', title: 'Conflicts', View: Conflicts },
  { name: 'memory', title: 'Memory', View: Memory },
];
