// What all bundler plugins share. Unlike the hooks, a plugin instruments the source before it is
// compiled, and leaves the types for the bundler to strip.
import { resolve } from 'node:path';
import { portableRelative } from '../../../common/files/folders';
import { formatProblem } from '../../../common/model/problem';
import { noteInJournal } from '../../../common/runs/journal';
import { inheritedPlan } from '../../../common/runs/run-plan';
import { loadSettings } from '../../../common/settings/load';
import { checkSettings } from '../../../common/settings/schema';
import type { Settings } from '../../../common/settings/settings';
import { globFor } from '../../../common/settings/windows-paths';
import { loadCompiler } from '../../project/load-compiler';
import { Project } from '../../project/project';

export interface BundlerOutput {
  code: string;
  /** The source map as JSON. It is missing if the code is unchanged. */
  map?: string;
  warnings: string[];
}

export class BundlerTransform {
  readonly settings: Settings;
  private readonly project: Project;
  private readonly plan = inheritedPlan();

  /** The plugin's `options` override the settings of the run, or else those of the project. */
  constructor(
    private readonly root: string,
    options: object,
  ) {
    const overrides = checkSettings(
      { ...options },
      (key) => `The Typetrace plugin's option "${key}"`,
    );
    if (overrides.auto) overrides.auto = overrides.auto.map(globFor);
    const runSettings = this.plan?.settings;
    if (runSettings) {
      // The plugin's own globs start at the bundler's root.
      const autoRoot = overrides.auto ? root : runSettings.autoRoot;
      this.settings = { ...runSettings, ...overrides, autoRoot };
    } else {
      this.settings = loadSettings(root, overrides);
    }
    this.project = new Project(this.settings);
  }

  /**
   * Returns undefined for a file that is not traced. Code that will not run on Node gets no trace
   * code whatever the settings, but is still transformed, to take out its uses of our API.
   */
  apply(
    file: string,
    source: string,
    { runsOnNode }: { runsOnNode: boolean },
  ): BundlerOutput | undefined {
    const path = resolve(file);
    if (!this.project.isTraced(path, source)) return undefined;
    const options = this.project.traceOptions(path);
    const compileLevel = runsOnNode ? options.compileLevel : 0;
    const { code, map, problems, marks } = loadCompiler().instrument(source, {
      ...options,
      compileLevel,
    });
    if (this.plan && runsOnNode) noteInJournal(this.plan, { is: 'loaded', path, marks });
    const relativePath = portableRelative(this.root, path);
    const warnings = problems.map((problem) => formatProblem(relativePath, problem));
    return { code, map: map?.toString(), warnings };
  }
}
