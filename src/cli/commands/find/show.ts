import type { IssueDetails } from '../../../issues/views/types.js';
import type { Issue } from '../../../model/issue-types.js';
import type { Cli } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { ISSUE_IDS } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { oneOrAll } from '../../views/records.js';

// Each call opens the ledger anew, so for more than these one call with all the details is quicker.
const FEW = 20;

export default defineCommand<[string[]], { tree?: boolean; asOf?: string; commits?: boolean; isRecordOnly?: boolean }>({
  summary: 'Show issues, with their links and comments',
  details:
    'JSON: the record with comments, children, progress, blockers, conflicts and commits, or an array when several ids are given.',
  args: [ISSUE_IDS],
  options: [
    ['--tree', 'draw what is under it, what it waits for, and what waits for it'],
    ['--no-commits', "do not search the code's commits"],
    AS_OF,
  ],
  isPaged: true,
  async run(cli, [ids], { tree, asOf, commits, isRecordOnly }) {
    if (cli.isJson && isRecordOnly && ids.length <= FEW) {
      const issues: Issue[] = [];
      for (const id of ids) issues.push(await cli.call('issues.get', { id, asOf }));
      return { json: oneOrAll(ids, issues), text: () => '' };
    }
    const all = await cli.call('issues.describe', { ids, asOf, commits, lessons: !cli.isJson && !tree });
    return {
      json: oneOrAll(ids, all.map(isRecordOnly ? ({ issue }) => issue : withDetails)),
      text: () => (tree ? drawAll(cli, all, asOf) : describeAll(cli, all, asOf)),
    };
  },
});

function withDetails({ issue, links, comments, progress, conflicts, commits, waits_for }: IssueDetails): object {
  const [children, blockers] = [links.children, links.blocked_by].map((linked) =>
    linked.map(({ id, found }) => ({ id, ...found })),
  );
  return { ...issue, comments, children, progress, blockers, waits_for, conflicts, commits };
}

async function describeAll(cli: Cli, all: readonly IssueDetails[], asOf: string | undefined): Promise<string> {
  const { issueDetails } = await import('../../views/issue-details.js');
  const ids = all
    .filter(({ issue, progress }) => issue.issue_type === 'epic' && progress.total > 0)
    .map(({ issue }) => issue.id);
  const reports = ids.length > 0 ? await describeEpics(cli, ids, asOf) : undefined;
  return all.map((details) => issueDetails(details, reports?.get(details.issue.id))).join('\n\n\n');
}

async function describeEpics(cli: Cli, ids: string[], asOf: string | undefined): Promise<Map<string, string>> {
  const { describeEpic } = await import('../../views/epic-report.js');
  const reports = await cli.call('board.epics', { ids, asOf });
  return new Map(reports.map((report) => [report.id, describeEpic(report)]));
}

async function drawAll(cli: Cli, all: readonly IssueDetails[], asOf: string | undefined): Promise<string> {
  const { drawSurroundings } = await import('../../views/issue-tree.js');
  const drawings: string[] = [];
  for (const { issue } of all) {
    const { issues } = await cli.call('issues.surroundings', { id: issue.id, asOf });
    drawings.push(drawSurroundings(issue, issues));
  }
  return drawings.join('\n\n\n');
}
