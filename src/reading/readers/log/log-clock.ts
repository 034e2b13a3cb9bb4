// Puts the time stamps of a text log on one timeline. A stamp is either an elapsed time, such as
// `339μs / 338665ns`, or a wall-clock time, such as `2025-01-31 12:00:00.456563 +00:00`.

const ELAPSED_STAMP = /\/ (\d{1,16})ns/;
const WALL_CLOCK_STAMP = /(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(\.\d+)? ?([-+]\d\d:\d\d)/;

/** Whole seconds are kept apart from the fraction, since their sum would lose the microseconds. */
interface WallClockTime {
  seconds: number;
  fraction: number;
}

/** The wall-clock stamp in `text`, in ISO 8601. */
export function isoTimeIn(text: string): string | undefined {
  const [, day, time, fraction = '', zone] = WALL_CLOCK_STAMP.exec(text) ?? [];
  return day && `${day}T${time}${fraction}${zone}`;
}

export class LogClock {
  /** The latest time so far. It serves as the time of whatever has no stamp of its own. */
  latestNs = 0;
  private sessionStartNs = 0;
  private firstWallClockTime: WallClockTime | undefined;

  /** A session starts where the previous one ended, however long after that it really ran. */
  startSession(): void {
    this.sessionStartNs = this.latestNs;
    this.firstWallClockTime = undefined;
  }

  /** Returns the time of the stamp in `text`, if there is one, and advances the clock to it. */
  readStamp(text: string): number | undefined {
    const elapsed = ELAPSED_STAMP.exec(text)?.[1];
    const sinceStartNs = elapsed ? Number(elapsed) : this.sinceFirstWallClockNs(text);
    if (sinceStartNs === undefined) return undefined;
    const ns = this.sessionStartNs + sinceStartNs;
    this.advanceTo(ns);
    return ns;
  }

  advanceTo(ns: number): void {
    this.latestNs = Math.max(this.latestNs, ns);
  }

  private sinceFirstWallClockNs(text: string): number | undefined {
    const [, day, time, decimals = '0', zone] = WALL_CLOCK_STAMP.exec(text) ?? [];
    const seconds = Date.parse(`${day}T${time}${zone}`) / 1000;
    if (Number.isNaN(seconds)) return undefined;
    const fraction = Number(decimals);
    this.firstWallClockTime ??= { seconds, fraction };
    const first = this.firstWallClockTime;
    return Math.max(0, Math.round((seconds - first.seconds + fraction - first.fraction) * 1e9));
  }
}
