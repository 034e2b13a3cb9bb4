import type { SiteSpec } from './site';

/** A step to a property, as the source writes it. */
export type StepSpec =
  /** `.name`, `['name']` or `[2]`. */
  | { key: string | number }
  /** `.#name`. */
  | { privateName: string }
  /** `[expression]`, whose value trace code passes. It is redacted if `keyNames` say so. */
  | { keyNames: string };

/** The site of a write. For `grid[i][j] = 7`, `root` is `grid`, and there are two steps. */
export interface WriteSiteSpec extends SiteSpec {
  root: string;
  /** Empty for a variable. */
  steps: StepSpec[];
}
