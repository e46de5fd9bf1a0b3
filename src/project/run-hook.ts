import { parsePushedRefs } from '../../hooks/check-push.js';
import { checkPrivateBranches } from '../../hooks/ledger-refs.js';
import { runHook, warnOfFailure } from '../../hooks/run.js';
import type { HookName } from '../../hooks/types.js';
import type { SyncReport } from '../../sync/exchange/types.js';
import type { Settings } from '../config/types.js';
import type { Project } from './project.js';
import { checkedRemote } from './remote.js';
import { syncProject } from './sync.js';
import type { Scope } from './scope.js';

const SECONDS_WITHOUT_PROGRESS = 15;
const SECONDS_IN_ALL = 60;

/** Throws only to block a push. */
export async function runInProject(
  scope: Scope,
  hook: HookName,
  args: string[],
  input: string,
): Promise<SyncReport | undefined> {
  const project = await openForHook(scope, hook, input);
  if (!project) return undefined;
  return runHook(project.ledger, {
    hook,
    args,
    input,
    isPrivate: project.settings['sync.remote'] === 'none',
    checkedRemote: () => checkedRemote(project),
    isStrict: project.settings['hooks.strict'],
    sync: (options) =>
      syncProject(project, { ...options, withAuthors: true, signal: AbortSignal.timeout(SECONDS_IN_ALL * 1000) }),
  });
}

/** A faulty setting must not get in git's way either. */
async function openForHook(scope: Scope, hook: HookName, input: string): Promise<Project | undefined> {
  try {
    const project = await scope.open();
    return project.withSettings({
      'sync.timeout': Math.min(SECONDS_WITHOUT_PROGRESS, project.settings['sync.timeout']),
      'export.tracked': 'skip',
    });
  } catch (error) {
    const settings = hook === 'pre-push' ? await readableSettings(scope) : undefined;
    if (settings?.['hooks.strict']) throw error;
    if (settings?.['sync.remote'] === 'none') checkPrivateBranches(settings['sync.branch'], parsePushedRefs(input));
    warnOfFailure(scope, error);
    return undefined;
  }
}

/** The settings that are not at fault. If not even those can be read, the caller's warning names the cause. */
async function readableSettings(scope: Scope): Promise<Settings | undefined> {
  try {
    return (await scope.settings(scope.findRepository())).values;
  } catch {
    return undefined;
  }
}
