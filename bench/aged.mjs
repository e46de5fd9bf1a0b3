// A project of one 3 MB file after a long time in use: one clone writes, and one only syncs, after every ten writes.
import { generateIssues, idOf } from './data.mjs';
import { median, printHeading, printRow } from './rig.mjs';

const OFFLINE_WRITES = 90;

export function aged(rig, writes) {
  for (const clone of ['writer', 'reader']) rig.clone(clone);
  rig.saveIssues('writer', generateIssues(3000, 1));
  const peaks = { writer: 0, reader: 0 };
  const syncBoth = () => {
    for (const clone of Object.keys(peaks)) {
      rig.sl(clone, 'sync');
      peaks[clone] = Math.max(peaks[clone], rig.megabytesIn(`${clone}/.git`));
    }
  };
  syncBoth();
  for (let done = 0; done < writes; done += 10) {
    rig.updateMany(
      'writer',
      Array.from({ length: 10 }, (_, number) => idOf((done + number) % 200)),
    );
    syncBoth();
    // A host packs now and then.
    if (done % 100 === 90) rig.git('remote', 'gc --quiet');
  }
  for (const [clone, peak] of Object.entries(peaks))
    console.log(`The ${clone}'s .git was at most ${peak.toFixed(1)} MB.`);

  console.log('');
  printHeading();
  rig.awaitUpkeep('reader');
  const node = rig.nodeStart();
  printRow('`log ID`', rig.measure('reader', `log ${idOf(1)}`), node);
  printRow('`blame`', rig.measure('reader', `blame ${idOf(2)}`), node);
  const forget = () => rig.remove('reader/.git/specledger/history1');
  printRow('`log ID`, with no index', rig.measure('reader', `log ${idOf(1)}`, forget), node);

  const write = () => rig.sl('reader', `comment ${idOf(0)} ${Math.random()}`);
  const making = OFFLINE_WRITES * median(write);
  const diverge = () => {
    rig.updateMany(
      'reader',
      Array.from({ length: OFFLINE_WRITES }, (_, number) => idOf(number)),
    );
    rig.updateMany('writer', [idOf(200)]);
    rig.sl('writer', 'sync');
  };
  printRow(
    `\`sync\` of ${OFFLINE_WRITES} offline writes, against making them`,
    rig.measure('reader', 'sync', diverge, 1),
    making,
  );
}
