import { type FunctionComponent, h, type VNode } from 'preact';
import { Activity } from '../activity/activity.js';
import { Board } from '../board/board.js';
import { Conflicts } from '../conflicts/conflicts.js';
import { MODE } from '../data/client.js';
import type { ScreenProps } from '../data/route.js';
import { Digest } from '../digest/digest.js';
import { Inbox } from '../inbox/inbox.js';
import { HAS_INBOX, useInboxCount } from '../inbox/use-inbox.js';
import { List } from '../list/list.js';
import { Memory } from '../memory/memory.js';
import { lazyModule } from '../parts/lazy-module.js';

interface Screen {
  name: string;
  title: string;
  /** Its shortcut. */
  key: string;
  View: FunctionComponent<ScreenProps>;
  /** A hook that gives the number on its tab. */
  useCount?: () => number;
  isOffered?: boolean;
}

const usePlanModule = lazyModule(() => import('../plan/plan.js'));

function Plan(props: ScreenProps): VNode<ScreenProps> | null {
  const loaded = usePlanModule();
  return loaded ? h(loaded.Plan, props) : null;
}

/** In the order of the tabs. */
const ALL_SCREENS: Screen[] = [
  { name: 'inbox', title: 'Inbox', key: '0', View: Inbox, useCount: useInboxCount, isOffered: HAS_INBOX },
  { name: 'board', title: 'Board', key: '1', View: Board },
  { name: 'list', title: 'List', key: '2', View: List },
  { name: 'plan', title: 'Plan', key: '3', View: Plan },
  { name: 'activity', title: 'Activity', key: '4', View: Activity },
  { name: 'conflicts', title: 'Conflicts', key: '5', View: Conflicts },
  { name: 'memory', title: 'Memory', key: '6', View: Memory },
  // It is worked out from whole commits, and a snapshot holds only a part of the newest.
  { name: 'digest', title: 'Digest', key: '7', View: Digest, isOffered: MODE !== 'snapshot' },
];

export const SCREENS = ALL_SCREENS.filter(({ isOffered = true }) => isOffered);
