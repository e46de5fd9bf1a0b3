// The bridges' part of `sl doctor`. It only reads, so it can't tell whether a token may write.
import { LedgerError } from '../../merge/error.js';
import { isEnabled } from '../config/bridge-keys.js';
import { BRIDGE_NAMES, type BridgeName, TRACKERS } from '../config/bridges.js';
import type { Project } from '../project/project.js';
import { isMissingSecret } from './access.js';
import { bridgeStatus } from './engine/linking.js';
import { connect } from './engine/run.js';
import { Bases } from './supabase/bases.js';
import { connectTable, POLICY_HINT } from './supabase/table.js';

interface Check {
  level: 'ok' | 'note' | 'fault';
  message: string;
  remedy?: string;
}

/** Whether each bridge that is set up here connects, and what it could not send. */
export async function checkBridges(project: Project, { offline = false } = {}): Promise<Check[]> {
  const checks: Check[] = [];
  for (const name of BRIDGE_NAMES.filter((known) => isEnabled(known, project.settings))) {
    const { title } = TRACKERS[name];
    const { skipped } = await bridgeStatus(project, name);
    if (skipped.length > 0) {
      const message = `Twins that are gone, or values that ${title} did not take: ${skipped.length}.`;
      checks.push({ level: 'note', message, remedy: `Run \`sl ${name} status\`.` });
    }
    if (!offline) checks.push(await checkTracker(project, name).catch((error: unknown) => failed(title, error)));
  }
  if (!offline && project.settings['memory.supabase_url'] !== null)
    checks.push(await checkMirror(project).catch((error: unknown) => failed("The memory's mirror", error)));
  return checks;
}

async function checkTracker(project: Project, name: BridgeName): Promise<Check> {
  const { title, tracker } = await connect(project, name);
  return { level: 'ok', message: `${title} answers for ${tracker.label}.` };
}

async function checkMirror(project: Project): Promise<Check> {
  const table = await connectTable(project);
  const isEmpty = (await table.readPage(undefined, 1)).length === 0;
  if (!isEmpty || new Bases(await project.read(), table).rowIds().size === 0)
    return { level: 'ok', message: `Supabase answers for the memory of ${table.projectId}.` };
  const message = `Supabase shows no memory of ${table.projectId}: row security hides it, or it was deleted.`;
  return { level: 'note', message, remedy: `${POLICY_HINT} Then run \`sl memory push\`.` };
}

function failed(title: string, error: unknown): Check {
  if (!(error instanceof LedgerError)) throw error;
  // The settings are the team's, and not everyone on it runs the bridge.
  return {
    level: isMissingSecret(error) ? 'note' : 'fault',
    message: `${title}: ${error.message}`,
    remedy: error.hint,
  };
}
