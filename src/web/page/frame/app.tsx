import type { VNode } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { useBoard } from '../data/board.js';
import { useCell } from '../data/cell.js';
import { CAN_WRITE } from '../data/client.js';
import { outage } from '../data/live.js';
import { goTo, linkTo, route, type ScreenProps } from '../data/route.js';
import { useLiveInbox } from '../inbox/use-inbox.js';
import { DraftsBar } from '../issue/drafts-bar.js';
import { IssueScreen } from '../issue/issue.js';
import { NewIssue } from '../issue/new-issue.js';
import { Questions } from '../parts/confirm.js';
import { useKeys } from '../parts/keys.js';
import { Banner, Empty, Pending } from '../parts/states.js';
import { isScreenUndecided, useFirstScreen } from './first-screen.js';
import { Header } from './header.js';
import { SCREENS } from './screens.js';
import { Shortcuts } from './shortcuts.js';
import { Toasts } from './toasts.js';

export function App(): VNode {
  const { screen, params } = useCell(route);
  const board = useBoard();
  const isUndecided = isScreenUndecided();
  const inbox = useLiveInbox(isUndecided || screen === 'inbox' || board.value !== undefined);
  useFirstScreen(inbox);
  const isOut = useCell(outage) !== undefined;
  const [dialog, setDialog] = useState<'new' | 'help'>();
  const close = (): void => setDialog(undefined);
  const { name = 'Ledger', cards } = board.value ?? {};
  const subject = params.get('id') ?? SCREENS.find((other) => other.name === screen)?.title ?? 'Not found';
  const waiting = inbox.value?.entries.length ?? 0;
  const title = isUndecided ? name : `${waiting > 0 ? `(${waiting}) ` : ''}${subject} · ${name}`;
  useEffect(() => void (document.title = title), [title]);
  useKeys({
    ...Object.fromEntries(SCREENS.map((other) => [other.key, () => location.assign(linkTo(other.name))])),
    '/': focusSearch,
    '?': () => setDialog('help'),
    n: CAN_WRITE && (() => setDialog('new')),
  });
  return (
    <>
      <Header board={board.value} screen={isUndecided ? '' : screen} onOpen={setDialog} />
      {CAN_WRITE && <DraftsBar shownId={screen === 'issue' ? subject : null} onNew={() => setDialog('new')} />}
      <main key={`${screen} ${subject}`} data-screen={screen} data-scroll="main">
        {cards && !isUndecided ? (
          <Screen name={screen} cards={cards} params={params} />
        ) : (
          !isOut && <Pending of={board} />
        )}
      </main>
      <Toasts />
      {dialog === 'new' && cards && <NewIssue cards={cards} spec={params.get('spec') ?? ''} onClose={close} />}
      {dialog === 'help' && <Shortcuts onClose={close} />}
      <Questions />
    </>
  );
}

function Screen({ name, ...props }: ScreenProps & { name: string }): VNode {
  const [error] = useErrorBoundary() as [unknown, unknown];
  const View = name === 'issue' ? IssueScreen : SCREENS.find((other) => other.name === name)?.View;
  if (error instanceof Error)
    return <Banner tone="error" message={`This screen failed: ${error.message}`} hint="Run `sl doctor`." />;
  return View ? <View {...props} /> : <Empty title="There is no such screen" hint="Choose one of the tabs above." />;
}

function focusSearch(): void {
  const find = (): HTMLElement | null => document.querySelector('input[type=search]');
  if (!find()) goTo('list');
  queueMicrotask(() => find()?.focus());
}
