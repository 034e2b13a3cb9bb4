/** A bundler plugin's options. Those that are left out come from the environment or config file. */
export interface PluginOptions {
  /** Instrument up to this level; 0 leaves no trace code. */
  compileLevel?: number;
  /** Globs of files to trace though they have no marker. */
  auto?: string[];
  /** The marker words for those files. */
  autoWords?: string;
}
