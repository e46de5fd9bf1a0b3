import type { Cli } from './cli.js';

/** The lines that follow an issue for people: up to three lessons that fit it. */
export async function lessonsUnder(cli: Cli, id: string): Promise<string[]> {
  const lessons = await cli.call('memory.fitting', { ids: [id] });
  return lessons.length === 0 ? [] : ['', ...(await import('./views/memory.js')).lessonLines(lessons)];
}
