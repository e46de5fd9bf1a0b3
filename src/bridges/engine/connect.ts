import { type BridgeName, TRACKERS } from '../../config/bridges.js';
import type { Project } from '../../project/project.js';
import { Access, type Watchers } from '../access.js';
import type { Adapter } from '../adapter.js';
import type { Bridge } from './run.js';

export async function connect(
  project: Project,
  name: BridgeName,
  { signal, onProgress }: Watchers = {},
): Promise<Bridge> {
  const { title } = TRACKERS[name];
  // The bundler makes a chunk of each file that fits this pattern, so only the adapter that runs is loaded.
  const adapter = (await import(`../${name}/adapter.ts`)) as Adapter;
  const access = new Access(project, { signal, onProgress });
  onProgress?.(`Connecting to ${title}`);
  return { name, title, settings: access.settings, tracker: await adapter.connect(access) };
}
