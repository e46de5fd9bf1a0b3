import { defineCommand } from '../../../command.js';
import { renderTable } from '../../../terminal/table.js';

export default defineCommand({
  summary: "List the formulas: the project's, yours and the built-in ones",
  async run(cli) {
    const formulas = await cli.call('formulas.list', {});
    const rows = formulas.map(({ name, type, description, source }) => [name, type, description, source]);
    return {
      json: formulas,
      text: () => renderTable([{ heading: 'NAME', isFixed: true }, 'TYPE', 'DESCRIPTION', 'SOURCE'], rows),
    };
  },
});
