import type { EntryBatch } from '../../../common/model/entry-batch';
import { isScopeAt } from '../entries';
import type { Collector } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { MatchSet } from './match-set';

/** Finds exceptions and unfinished scopes, so that a folded row can show that it holds some. */
export class AbnormalEnds implements Collector {
  readonly exceptions: MatchSet;
  readonly unfinished: MatchSet;

  constructor(trace: ViewedTrace) {
    this.exceptions = new MatchSet(trace);
    this.unfinished = new MatchSet(trace);
  }

  collect(batch: EntryBatch): void {
    for (let i = 0; i < batch.count; i++) {
      if (batch.threw(i)) this.exceptions.add(batch, i);
      else if (isScopeAt(batch, i) && batch.endNs(i) === Infinity) this.unfinished.add(batch, i);
    }
  }
}
