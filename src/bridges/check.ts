import { LedgerError } from '../../merge/error.js';
import { isEnabled } from '../config/bridge-keys.js';
import { BRIDGE_NAMES, TRACKERS } from '../config/bridges.js';
import type { Project } from '../project/project.js';
import { connect } from './engine/connect.js';
import { bridgeStatus } from './engine/linking.js';
import { checkMirror } from './supabase/check.js';

export interface BridgeCheck {
  level: 'ok' | 'note' | 'fault';
  message: string;
  remedy?: string;
}

/** For `sl doctor`: whether each bridge that is set up here connects, and what it could not send. */
export async function checkBridges(project: Project, { offline = false } = {}): Promise<BridgeCheck[]> {
  const checks: BridgeCheck[] = [];
  for (const name of BRIDGE_NAMES.filter((known) => isEnabled(known, project.settings))) {
    const { title } = TRACKERS[name];
    const { skipped } = await bridgeStatus(project, name);
    if (skipped.length > 0) {
      const message = `Twins that are gone, or values that ${title} did not take: ${skipped.length}.`;
      checks.push({ level: 'note', message, remedy: `Run \`sl ${name} status\`.` });
    }
    if (offline) continue;
    try {
      const { tracker } = await connect(project, name);
      checks.push({ level: 'ok', message: `${title} answers for ${tracker.label}.` });
    } catch (error) {
      if (!(error instanceof LedgerError)) throw error;
      // The settings are the team's, and not everyone on it runs the bridge.
      const level = error.details.reason === 'no-secret' ? 'note' : 'fault';
      checks.push({ level, message: `${title}: ${error.message}`, remedy: error.hint });
    }
  }
  return offline ? checks : [...checks, ...(await checkMirror(project))];
}
