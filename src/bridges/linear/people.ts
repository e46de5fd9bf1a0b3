import type { Client } from './client.js';
import { FIND_PEOPLE, type Person } from './queries.js';

/** A person may be named by username, email or full name. */
export class People {
  readonly #client: Client;
  readonly #mappedNames: string[];
  readonly #seen = new Map<string, Person>();
  readonly #found = new Map<string, Person | undefined>();

  constructor(client: Client, userMap: Record<string, string>) {
    this.#client = client;
    this.#mappedNames = Object.values(userMap);
  }

  /** As `linear.user_map` spells it, so that the map works backwards too. Else the username. */
  nameOf(person: Person): string {
    const name = this.#mappedNames.find((mapped) => answersTo(person, mapped)) ?? person.displayName;
    this.#seen.set(name, person);
    return name;
  }

  isSame(name: string, nameThatWasRead: string): boolean {
    const person = this.#seen.get(nameThatWasRead);
    return person !== undefined && answersTo(person, name);
  }

  /** Nobody, if two people share that full name. */
  async find(name: string): Promise<Person | undefined> {
    if (!this.#found.has(name)) {
      const { nodes } = (await this.#client.ask<{ users: { nodes: Person[] } }>(FIND_PEOPLE, { name })).users;
      const byUsername = nodes.find(({ displayName }) => displayName.toLowerCase() === name.toLowerCase());
      this.#found.set(name, byUsername ?? (nodes.length === 1 ? nodes[0] : undefined));
    }
    return this.#found.get(name);
  }
}

function answersTo({ displayName, email, name }: Person, wanted: string): boolean {
  return [displayName, email, name].some((known) => known.toLowerCase() === wanted.toLowerCase());
}
