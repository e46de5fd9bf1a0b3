import { hooksStatus, installHooks, uninstallHooks } from '../../hooks/install.js';
import { callsUs } from '../../hooks/managers.js';
import type { HooksStatus, Program } from '../../hooks/types.js';
import { findRepository } from '../../sync/git/repository.js';
import type { Project } from '../project/project.js';
import { exportPatterns } from '../project/schema.js';
import type { Scope } from '../project/scope.js';
import { invalid } from '../text/errors.js';

export function install({ repo, layout }: Project, scope: Scope): HooksStatus {
  return installHooks(repo, programOf(scope), exportPatterns(layout));
}

export function status({ repo }: Project, scope: Scope): HooksStatus {
  return hooksStatus(repo, programOf(scope));
}

/** `still_calling` has the hooks that are not ours to edit. */
export async function uninstall(scope: Scope): Promise<{ status: HooksStatus; still_calling: string[] }> {
  const repo = findRepository(scope.context.cwd);
  await scope.settings(repo);
  const after = uninstallHooks(repo, programOf(scope));
  const calling = after.hooks.filter(({ hook, path }) => callsUs(path, hook));
  return { status: after, still_calling: calling.map(({ path }) => path) };
}

function programOf({ context }: Scope): Program {
  if (context.program) return context.program;
  throw invalid('Hooks need to know which program to start.', 'Use `sl hooks` on the command line.');
}
