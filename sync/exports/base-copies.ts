import { join } from 'node:path';
import { listFolder, readBytes, removeFile, replaceFile, statOf } from '../disk/files.js';
import { objectId } from '../git/objects.js';
import type { Repository } from '../git/repository.js';

export interface Content {
  oid: string;
  bytes: Buffer;
}

/** A whole copy of each export's last content, named by its object id. */
export class BaseCopies {
  constructor(
    readonly repo: Repository,
    readonly folder: string,
  ) {}

  keep(path: string, { oid, bytes }: Content): void {
    const copy = join(this.folder, path, oid);
    if (statOf(copy)?.size !== BigInt(bytes.length)) replaceFile(copy, bytes);
  }

  keepOnly(path: string, oid: string | undefined): void {
    for (const name of listFolder(join(this.folder, path))) if (name !== oid) removeFile(join(this.folder, path, name));
  }

  read(path: string, oid: string): Buffer | undefined {
    return readBytes(join(this.folder, path, oid));
  }

  /** A damaged copy would look like edits that nobody made, so it counts as none. */
  verified(path: string, oid: string): Content | undefined {
    const bytes = this.read(path, oid);
    return bytes && objectId(this.repo, bytes) === oid ? { oid, bytes } : undefined;
  }

  others(path: string, oid: string): Content[] {
    return listFolder(join(this.folder, path))
      .filter((name) => name !== oid)
      .flatMap((name) => this.verified(path, name) ?? []);
  }
}
