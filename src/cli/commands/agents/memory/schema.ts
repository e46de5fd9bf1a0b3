import { defineCommand } from '../../../command.js';

export default defineCommand({
  summary: "Print the SQL for the Supabase mirror's table, grants and row security",
  async run(cli) {
    const schema = await cli.call('memory.schema', {});
    return { json: schema, text: () => schema.sql };
  },
});
