import manifest from '../../../../package.json' with { type: 'json' };
import { defineCommand } from '../../command.js';

export default defineCommand({
  summary: 'Print the version',
  run: async () => ({ json: { name: manifest.name, version: manifest.version }, text: () => manifest.version }),
});
