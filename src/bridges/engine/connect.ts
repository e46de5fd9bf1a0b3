import type { BridgeName } from '../../config/bridge-keys.js';
import type { Project } from '../../project/project.js';
import { Access, type Watchers } from '../access.js';
import { loadAdapter } from '../registry.js';
import type { Bridge } from './run.js';

export async function connect(
  project: Project,
  name: BridgeName,
  { signal, onProgress }: Watchers = {},
): Promise<Bridge> {
  const adapter = await loadAdapter(name);
  const access = new Access(project, { signal, onProgress });
  onProgress?.(`Connecting to ${adapter.title}`);
  return { name, title: adapter.title, settings: access.settings, tracker: await adapter.connect(access) };
}
