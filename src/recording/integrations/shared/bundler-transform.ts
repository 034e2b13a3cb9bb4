import { resolve } from 'node:path';
import { portableRelative } from '../../../common/files/folders';
import { formatProblem } from '../../../common/model/problem';
import { note } from '../../../common/runs/journal';
import { inheritedPlan } from '../../../common/runs/run-plan';
import { loadSettings } from '../../../common/settings/load';
import { checkSettings } from '../../../common/settings/schema';
import type { Settings } from '../../../common/settings/settings';
import { globFor } from '../../../common/settings/windows-paths';
import { loadCompiler } from '../../project/load-compiler';
import { Project } from '../../project/project';

export interface BundlerOutput {
  code: string;
  /** JSON; missing if the code is unchanged. */
  map?: string;
  warnings: string[];
}

/** Instruments files for a bundler, which strips their types itself. */
export class BundlerTransform {
  readonly settings: Settings;
  private readonly project: Project;
  private readonly plan = inheritedPlan();

  /** Under `typetrace run`, `options` are laid over that run's settings. */
  constructor(
    private readonly root: string,
    options: object,
  ) {
    const own = checkSettings({ ...options }, (key) => `The Typetrace plugin's option "${key}"`);
    if (own.auto) own.auto = own.auto.map(globFor);
    const run = this.plan?.settings;
    const autoRoot = own.auto || !run ? root : run.autoRoot;
    this.settings = run ? { ...run, ...own, autoRoot } : loadSettings(root, own);
    this.project = new Project(this.settings);
  }

  /** `isOff` leaves no trace code whatever the settings, for code that will not run on Node. */
  apply(file: string, source: string, isOff: boolean): BundlerOutput | undefined {
    const path = resolve(file);
    if (!this.project.isTraced(path, source)) return undefined;
    const options = this.project.traceOptions(path);
    const compileLevel = isOff ? 0 : options.compileLevel;
    const { code, map, problems, marks } = loadCompiler().instrument(source, {
      ...options,
      compileLevel,
    });
    if (this.plan && !isOff) note(this.plan, { is: 'loaded', path, marks });
    const shown = portableRelative(this.root, path);
    const warnings = problems.map((problem) => formatProblem(shown, problem));
    return { code, map: map?.toString(), warnings };
  }
}
