import type { Label } from '../../../common/model/entry';
import { formatLocation } from '../../../common/model/location';
import type { ViewedTrace } from '../viewed-trace';
import type { Pattern } from './pattern';

const MAX_CACHED_LABELS = 50_000;

/** Tests a label's name and location. Many entries share a label, so the answers are cached. */
export class LabelMatcher {
  private readonly answers = new Map<Label['key'], boolean>();

  constructor(
    private readonly pattern: Pattern,
    private readonly trace: ViewedTrace,
  ) {}

  matches(label: Label): boolean {
    let answer = this.answers.get(label.key);
    if (answer === undefined) {
      if (this.answers.size >= MAX_CACHED_LABELS) this.answers.clear();
      answer = this.test(label);
      this.answers.set(label.key, answer);
    }
    return answer;
  }

  private test({ name, location }: Label): boolean {
    const texts = name ? [this.trace.readable(name)] : [];
    if (location) texts.push(formatLocation(location));
    return this.pattern.testAll(texts).includes(true);
  }
}
