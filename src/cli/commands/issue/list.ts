import { parseChoice } from '../../../text/input.js';
import { usageError } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { FILTER_OPTIONS, type FilterOptions, toFilter } from '../../issue-options.js';
import { AS_OF, oneOf } from '../../options.js';
import { drawGraph } from '../../views/issue-graph.js';

const FORMATS = ['text', 'mermaid', 'dot'] as const;

export default defineCommand<[], FilterOptions & { tree?: boolean; graph?: boolean; format?: string }>({
  summary: 'List issues, closed ones too',
  details: 'On a branch named like 010-login it lists that spec; elsewhere, all of them.',
  options: [
    ...FILTER_OPTIONS,
    AS_OF,
    ['--tree', 'draw the hierarchy'],
    ['--graph', 'draw what blocks what'],
    ['--format <format>', `for --graph: ${FORMATS.join(', ')}`],
  ],
  examples: ['sl issue list --status open --tree', 'sl issue list --graph --format mermaid'],
  async run(cli, _, options) {
    const view = oneOf({ tree: options.tree, graph: options.graph });
    const format = parseChoice('--format', options.format ?? 'text', FORMATS);
    if (format !== 'text' && view !== 'graph') throw usageError(`--format ${format} draws the graph.`, 'Add --graph.');
    const issues = await cli.call('issues.list', toFilter(options));
    const text = async (): Promise<string> => {
      if (format !== 'text') return drawGraph(issues, format);
      if (!view || issues.length === 0)
        return (await import('../../views/issue-table.js')).issueTable(issues, 'No issues found.');
      return (await import('../../views/issue-tree.js')).drawTree(issues, {
        field: view === 'tree' ? 'parentId' : 'blocked_by',
      });
    };
    return { json: issues, text };
  },
});
