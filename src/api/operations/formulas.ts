import { noInput, operation } from '../operation.js';

export const FORMULA_OPERATIONS = {
  'formulas.list': operation({
    summary: 'List the formulas',
    writes: false,
    input: noInput,
    async run(project) {
      const { Catalog } = await import('../../formulas/catalog.js');
      return new Catalog(project).list();
    },
  }),
  'formulas.get': operation({
    summary: "Get a formula's variables and steps",
    writes: false,
    input: (is) => ({ name: is.text }),
    async run(project, { name }) {
      const { Catalog } = await import('../../formulas/catalog.js');
      return new Catalog(project).getWhole(name);
    },
  }),
  'formulas.pour': operation({
    summary: 'Make an epic and its linked steps from a formula',
    writes: 'records',
    input: (is) => ({
      name: is.text,
      vars: is.optional(is.textsByName),
      aspects: is.optionalTexts,
      spec: is.optionalText,
      dryRun: is.optionalFlag,
    }),
    run: async (project, { name, ...options }) => (await import('../../formulas/pour.js')).pour(project, name, options),
    didWrite: (result) => !result.dry_run,
  }),
  'formulas.gates': operation({
    summary: 'List the gates that wait for approval',
    writes: false,
    input: (is) => ({ all: is.optionalFlag, spec: is.optionalText }),
    run: async (project, input) => (await import('../../formulas/gates.js')).listGates(project, input),
  }),
  'formulas.approve': operation({
    summary: 'Approve a gate and close its step',
    writes: 'records',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../formulas/gates.js')).approveGate(project, id),
  }),
};
