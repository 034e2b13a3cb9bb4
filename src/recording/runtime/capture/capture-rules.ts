import type { RecordingSettings } from '../../../common/settings/settings';
import type { Redaction } from './redaction';

/** What a snapshot may copy. */
export interface CaptureRules {
  readonly maxValueDepth: number;
  readonly maxValueWidth: number;
  readonly maxStringLength: number;
  readonly redaction: Redaction;
  /** A site's budget has made the bounds tighter than the settings, and what they cut says so. */
  readonly isOverBudget: boolean;
  /**
   * The copy is only for the marker option `nan`. Programs rely on where that throws, so it looks
   * only at ordinary properties and elements: not at private fields, nor inside a proxy, a promise
   * or one of the platform's classes.
   */
  readonly isNanCheck: boolean;
}

export function rulesOf(settings: RecordingSettings, redaction: Redaction): CaptureRules {
  const { maxValueDepth, maxValueWidth, maxStringLength } = settings;
  return {
    maxValueDepth,
    maxValueWidth,
    maxStringLength,
    redaction,
    isOverBudget: false,
    isNanCheck: false,
  };
}
