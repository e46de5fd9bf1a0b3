import { invalidSetting } from '../../text/errors.js';
import { type Access, missingSetting } from '../access.js';
import { Client } from './client.js';
import { Labels } from './labels.js';
import { Maps } from './maps.js';
import { People } from './people.js';
import { FIND_TEAM, type Team, TEAM_KEYS } from './queries.js';
import { States } from './states.js';

/** One team, and how its words translate to the ledger's. */
export interface Workspace {
  client: Client;
  team: Team;
  maps: Maps;
  states: States;
  labels: Labels;
  people: People;
  notify: Access['notify'];
}

export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export async function openWorkspace(access: Access): Promise<Workspace> {
  const { settings, notify } = access;
  const name = settings['linear.team_id']?.trim();
  if (!name) throw missingSetting('linear.team_id', 'TEAM_KEY');
  const maps = new Maps(settings);
  const client = await Client.open(access);
  const team = await findTeam(client, name);
  const states = new States(access, team.states.nodes);
  const people = new People(client, settings['linear.user_map']);
  return { client, team, maps, states, people, notify, labels: new Labels(client, team.id, maps) };
}

async function findTeam(client: Client, name: string): Promise<Team> {
  type Data = { teams: { nodes: Team[] } };
  const filter = UUID.test(name) ? { id: { eq: name.toLowerCase() } } : { key: { eqIgnoreCase: name } };
  const [team] = (await client.ask<Data>(FIND_TEAM, { filter })).teams.nodes;
  if (team) return team;
  const keys = (await client.ask<Data>(TEAM_KEYS)).teams.nodes.map(({ key }) => key);
  throw invalidSetting(
    `linear.team_id is "${name}", but the token sees no such team. It sees: ${keys.join(', ') || 'none'}.`,
    'Run `sl config set linear.team_id TEAM_KEY`, or use an API key that has access to the team.',
  );
}
