import type { VNode } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { useCell } from '../data/cell.js';
import { CAN_WRITE } from '../data/client.js';
import { outage, useRead } from '../data/live.js';
import { linkTo, route, type ScreenProps } from '../data/route.js';
import { dismiss, toasts } from '../data/write.js';
import { IssueScreen } from '../issue/issue.js';
import { NewIssue } from '../issue/new-issue.js';
import { useKeys } from '../parts/keys.js';
import { Banner, Empty, Pending } from '../parts/states.js';
import { Header } from './header.js';
import { SCREENS } from './screens.js';
import { Shortcuts } from './shortcuts.js';

export function App(): VNode {
  const { screen, params } = useCell(route);
  const board = useRead('board.cards', {});
  const isOut = useCell(outage) !== undefined;
  const [dialog, setDialog] = useState<'new' | 'help'>();
  const close = (): void => setDialog(undefined);
  const { name = 'Ledger', cards } = board.value ?? {};
  const subject = params.get('id') ?? SCREENS.find((other) => other.name === screen)?.title ?? 'Not found';
  useEffect(() => void (document.title = `${subject} · ${name}`), [subject, name]);
  useKeys({
    ...Object.fromEntries(SCREENS.map((other, index) => [index + 1, () => location.assign(linkTo(other.name))])),
    '/': focusSearch,
    '?': () => setDialog('help'),
    n: CAN_WRITE && (() => setDialog('new')),
  });
  return (
    <>
      <Header board={board.value} screen={screen} onOpen={setDialog} />
      <main key={`${screen} ${subject}`} data-screen={screen}>
        {cards ? <Screen name={screen} cards={cards} params={params} /> : !isOut && <Pending of={board} />}
      </main>
      <div class="toasts" aria-live="polite">
        {useCell(toasts).map((toast) => (
          <Banner {...toast} onDismiss={() => dismiss(toast)} />
        ))}
      </div>
      {dialog === 'new' && <NewIssue cards={cards ?? []} spec={params.get('spec') ?? ''} onClose={close} />}
      {dialog === 'help' && <Shortcuts onClose={close} />}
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
  if (!find()) {
    // A change of the hash would be heard too late for the next key.
    history.pushState(null, '', linkTo('list'));
    route.set({ screen: 'list', params: new URLSearchParams() });
  }
  queueMicrotask(() => find()?.focus());
}
